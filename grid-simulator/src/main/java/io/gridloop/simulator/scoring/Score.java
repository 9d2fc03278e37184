package io.gridloop.simulator.scoring;

import io.gridloop.grid.Grid;
import io.gridloop.schemas.Decisions;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Delivery;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.simulator.plant.Plant;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Follows a run, in constant memory, to its {@link Result}. */
public final class Score {
  private final Instant start;
  private final double[] lastMw;
  private int second = -1;
  private int lastEventS;
  private boolean violated;
  private boolean everViolated;
  private boolean violatedSinceEvent;
  private int clearedAtS = -1;
  private int secureSinceS;
  private int relapses;
  private double mwMoved;
  private double mwAtClearing;
  private double peakImbalanceMw;
  private double overloadMvah;
  private double redispatchMwh;
  private double curtailedMwh;
  private double shedMwh;
  private int commands;
  private int commandsWhileSecure;
  private OptionalDouble firstEstimateS = OptionalDouble.empty();
  private @Nullable Decision lastDecision;
  private boolean saidBeyondReach;

  public Score(Grid grid, Instant start) {
    this.start = start;
    lastMw = new double[grid.generators().size()];
    Arrays.fill(lastMw, Double.NaN);
  }

  public void event(int atS) {
    lastEventS = atS;
    violatedSinceEvent = false;
  }

  public void second(int now, Plant plant) {
    second = now;
    for (int g = 0; g < lastMw.length; g++) {
      double mw = plant.grid().isControlled(g) ? plant.outputMw(g) : Double.NaN;
      mwMoved += Double.isNaN(mw - lastMw[g]) ? 0 : Math.abs(mw - lastMw[g]);
      lastMw[g] = mw;
    }
    peakImbalanceMw = Math.max(peakImbalanceMw, Math.abs(plant.imbalanceMw()));
    boolean before = violated;
    violated = plant.objective() > 0;
    integrate(plant);
    if (violated && !violatedSinceEvent) {
      violatedSinceEvent = true;
      everViolated = true;
      clearedAtS = -1;
      relapses = 0;
    } else if (violated && !before) {
      relapses++;
    } else if (!violated && before && clearedAtS < 0) {
      clearedAtS = now;
      mwAtClearing = mwMoved;
    }
    secureSinceS = violated ? now + 1 : secureSinceS;
  }

  /** Each second's state counts for that second. */
  private void integrate(Plant plant) {
    Grid grid = plant.grid();
    for (int b = 0; violated && b < grid.branches().size(); b++) {
      overloadMvah += Math.max(0, plant.overloadMva(b)) / 3600;
    }
    for (int g = 0; g < lastMw.length; g++) {
      double mwh = grid.isRunning(g) ? Math.abs(plant.outputMw(g) - plant.scheduleMw(g)) / 3600 : 0;
      redispatchMwh += mwh;
      curtailedMwh += grid.generators().get(g).dispatch().variable() ? mwh : 0;
    }
    if (grid.devices().size() > 0) {
      double shedMw = plant.shedMw();
      shedMwh += shedMw / 3600;
      redispatchMwh += (shedMw + plant.devices().offScheduleMw()) / 3600;
    }
  }

  public void command() {
    commands++;
    commandsWhileSecure += violated ? 0 : 1;
  }

  public void decision(Decision decision) {
    lastDecision = decision;
    if (decision.getState() == GridState.CORRECTING
        || decision.getState() == GridState.BEYOND_REACH) {
      saidBeyondReach = decision.getState() == GridState.BEYOND_REACH;
    }
    if (firstEstimateS.isEmpty() && decision.getEstimatedClearS() != null) {
      firstEstimateS =
          OptionalDouble.of(
              Duration.between(start, decision.getWindowStart()).toSeconds()
                  + decision.getEstimatedClearS());
    }
  }

  /** For how long there has been neither a violation nor an event; negative during a violation. */
  public int quietForS() {
    return second - Math.max(secureSinceS, lastEventS);
  }

  public Result result(Optional<String> collapse, Plant plant, List<String> breaches) {
    List<String> remaining = collapse.isPresent() ? List.of() : plant.violations();
    boolean cleared = clearedAtS >= 0 && collapse.isEmpty();
    Result.Outcome outcome =
        collapse.isPresent()
            ? Result.Outcome.COLLAPSED
            : cleared
                ? Result.Outcome.CLEARED
                : !everViolated
                    ? Result.Outcome.NO_VIOLATION
                    : saidBeyondReach ? Result.Outcome.BEYOND_REACH : Result.Outcome.NOT_CLEARED;
    String cause = collapse.orElse(cleared || !everViolated ? "" : whyNotCleared(remaining));
    return new Result(
        outcome,
        cause,
        cleared ? OptionalInt.of(clearedAtS) : OptionalInt.empty(),
        cleared ? mwAtClearing : mwMoved,
        relapses,
        Math.max(0, second),
        cleared ? mwMoved - mwAtClearing : 0,
        firstEstimateS,
        commands,
        commandsWhileSecure,
        peakImbalanceMw,
        remaining,
        breaches,
        plant.grid().references().length,
        plant.lostLoadMw(),
        new Result.Totals(
            overloadMvah, redispatchMwh, curtailedMwh, shedMwh, plant.devices().steps()));
  }

  private String whyNotCleared(List<String> remaining) {
    String what =
        String.join(", ", remaining.subList(0, Math.min(5, remaining.size())))
            + (remaining.size() > 5 ? " and " + (remaining.size() - 5) + " more" : "");
    if (lastDecision == null) {
      return what + ": no controller answered";
    }
    if (saidBeyondReach) {
      return what + ": the levers cannot end the violation";
    }
    if (lastDecision.getHoldReason() != null) {
      return what + ": the controller holds, as " + lastDecision.getDetail();
    }
    if (lastDecision.getState() == GridState.SECURE && lastDecision.getOutsideZoneCount() > 0) {
      return what + ": the controller sees no violation in its zone";
    }
    if (lastDecision.getState() == GridState.SECURE) {
      return what + ": the controller does not see the violation";
    }
    if (lastDecision.getDelivery() == Delivery.ADVISORY
        || lastDecision.getDelivery() == Delivery.OFF) {
      return what + ": the controller is not in closed loop";
    }
    return what
        + (!Decisions.moves(lastDecision)
            ? ": the law has stalled"
            : ": time ran out while units were still moving");
  }
}
