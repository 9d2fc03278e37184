package io.gridloop.control.internal.state;

/**
 * How earlier releases laid out their state, with each field under today's name.
 *
 * <p>To change what is stored after a release: move that release's {@code state-layout.txt} from
 * the tests to here, rename in it what has moved, and raise {@link StateWriter#FORMAT_VERSION}.
 */
final class ReleasedLayouts {
  /** Versions 1 and 2 differ in their journal entries only, which {@code Batch} reads. */
  static final Layout UP_TO_3 =
      Layout.parse(
          """
          Models = whole:[Part] arriving:[Part];
          Part = timeMs:long modelId:string part:int parts:int baseMva:double slackBus:string
            buses:[Bus] branches:[Branch] generators:[Generator] devices:[Device]@3
            contingencies:[Contingency]@3;
          Range = min:double max:double;
          Bus = id:string name:string baseKv:double loadMw:double loadMvar:double shuntMw:double
            shuntMvar:double voltageLimitsPu:Range startVoltagePu:double startAngleDeg:double
            inService:boolean dependence:Dependence@3 reference:boolean@3 metered:boolean@3!;
          Dependence = currentMw:double currentMvar:double admittanceMw:double admittanceMvar:double;
          Branch = id:string fromBus:string toBus:string section:PiSection rating:Rating
            inService:boolean kind:string@3 metered:boolean@3!;
          PiSection = resistance:double reactance:double fromConductance:double
            fromSusceptance:double toConductance:double toSusceptance:double tapRatio:double
            phaseShiftDeg:double;
          Rating = limit:double unit:string temporary:[Temporary];
          Temporary = limit:double durationS:double;
          Generator = id:string bus:string outputMw:double outputMvar:double rangeMw:Range
            rangeMvar:Range voltageTargetPu:double dispatch:Dispatch inService:boolean
            regulation:Regulation@3 metered:boolean@3!;
          Dispatch = controllable:boolean costWeight:double rampUpMwPerS:double
            rampDownMwPerS:double rampPuPerS:double response:Response@3 variable:boolean@3;
          Response = delayS:double deadbandMw:double;
          Regulation = bus:string share:double;
          Device = id:string kind:string element:string toBus:string range:Range startMw:double
            stepSize:double stepS:double rampMwPerS:double energyMwh:double storedMwh:double
            terms:Terms;
          Terms = controllable:boolean costWeight:double dailySteps:int;
          Contingency = id:string elements:[string];

          Changes = applied:[Change] pending:[Change];
          Change = timeMs:long element:string *:Switch|Rerate|Offer;
          Switch = inService:boolean;
          Rerate = rating:Rating;
          Offer = controllable:boolean;

          Windows = oldestMs:long watchdogCloses:int expected:flags clock:Clock held:Values
            open:{long,OpenWindow};
          Clock = deadlineMs:long receivedAtCloseMs:long lastReceivedMs:long prunedAtMs:long
            usualOffsetMs:long closedAtMs:long closeIntervalMs:long medianOffsetMs:long
            witnessed:boolean sources:{long,Source};
          Source = latestMs:long offsetMs:long receivedMs:long dissentSinceMs:long
            dissentReceivedMs:long dissents:boolean;
          Values = value:[double] measuredMs:[long] currentMs:[long] heardMs:[long] source:[long];
          OpenWindow = values:Values heard:flags latestMs:long heartbeatsMs:{long,long};

          Pipeline = assessor.alarms:Alarms assessor.reckoning:Reckoning
            assessor.wander.histories:{int,History}@3 deadBuses.lostMw:{int,double}@3
            estimator.suspects.known:{int,Suspect}@3 memories:Memories@3 commitments:Commitments@3
            stepping:boolean@3 monitor:Monitor@3;
          Alarms = samples:{int,[double]} raised:[int] overloadedSinceMs:{int,long};
          Reckoning = commands:[Command] credits:{int,Credit};
          Command = issuedMs:long step:Step;
          Step = mw:{int,double} targetPu:{int,double} positions:{int,double}@3;
          Credit = measuredMs:long sum:double;
          History = expected:double correctedMs:long surprises:[double];
          Suspect = cause:string factor:double tolerance:double sinceMs:long;

          Memories = curative:{int,Search} preventive:{int,Search};
          Search = stage:string finished:boolean age:int cycles:double totalExcess:double
            remaining:{int,double} plan:WarmStart outlook:WarmStart step:WarmStart;
          WarmStart = rows:[Row] columns:[Column];
          Row = limit:int face:double;
          Column = id:int up:boolean;

          Commitments = tracking.fleetMw:double tracking.tracks:{int,Track}
            steps.entries:{int,Stepped} unread:int _:long ledger:Ledger;
          Track = setPoint:double step:double lead:double recentSteps:double reading:double
            position:double trialFrom:double trialDemand:double schedule:double trails:boolean
            hasTrailed:boolean disturbed:boolean idleCycles:int _:int _:int
            timer.failures:int timer.hasAnswered:boolean commandedMs:long timer.restsUntilMs:long
            unresponsive:[string] withdrawal:[Move];
          Move = generator:string kind:string setPoint:double;
          Stepped = name:string commandedMs:long setPoint:double direction:double
            barredDirection:double timer.askedSinceMs:long timer.restsUntilMs:long barredUntilMs:long
            unresponsive:boolean refusals:int stepsMs:[long];
          Ledger = entries:{int,Owed} correctedMs:long _:boolean _:int;
          Owed = before:double;

          Monitor = switches:long screenedMs:[long] findings:{int,Finding};
          Finding = screenedMs:long plannedMs:long solved:boolean lostLoadMw:double breachCount:int
            breaches:[Breach] cure:Cure flows:[Flow];
          Breach = element:string kind:string value:double before:double isCaused:boolean@4!;
          Cure = remedy:string clearS:[double] permittedS:double levers:[string];
          Flow = end:int mw:double mvar:double voltagePu:double shares:[Share];
          Share = end:int mwByMw:double mwByMvar:double mvarByMw:double mvarByMvar:double;
          """);

  private ReleasedLayouts() {}
}
