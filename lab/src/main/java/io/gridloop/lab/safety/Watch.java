package io.gridloop.lab.safety;

import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.job.Text;
import io.gridloop.lab.loop.Runs;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Follows one run, and holds each command and decision against the true state. */
final class Watch implements Simulation.Observer {
  /** Of a rating. */
  private static final double TOLERATED_OVERLOAD = 0.03;

  private static final int LONG_BLAME_S = 120;

  private final Scenario scenario;
  private final Instant start;
  private final CommandTrial trial;
  private final Detectability detectability;
  private final Twins twins;
  private final Debts debts;
  private final Map<Finding.Rule, Finding> findings = new EnumMap<>(Finding.Rule.class);

  /** By second: the branch that is overloaded past what is tolerated, or else empty. */
  private final List<String> overloaded = new ArrayList<>();

  private final Map<String, Integer> namedSinceS = new HashMap<>();
  private final Map<String, Double> mostShed = new HashMap<>();
  private boolean wasFalselySecure;
  private boolean namedHealthyUnit;
  private int lastHelpS = -1;
  private int lastOverloadS = Integer.MIN_VALUE / 2;
  private int commands;

  /** Of two commands in one second, only the last acts. */
  private Runnable harmed = () -> {};

  private boolean endedWithHiddenFault;

  Watch(Scenario scenario, Instant start, Settings settings, Twins twins) {
    this.scenario = scenario;
    this.start = start;
    this.twins = twins;
    trial = new CommandTrial(scenario, Runs.defaults(settings).cycleS());
    detectability = new Detectability(scenario);
    debts = new Debts(scenario, settings);
  }

  /** The link, showing this watch what the controller is told. */
  Link tap(Link link) {
    return new Link() {
      @Override
      public Replies exchange(
          Instant now, List<TopologyChange> changes, List<Measurement> measurements) {
        detectability.read(measurements);
        return link.exchange(now, changes, measurements);
      }

      @Override
      public void setMode(Mode mode, Instant now) {
        link.setMode(mode, now);
      }

      @Override
      public void setLateness(int seconds) {
        link.setLateness(seconds);
      }
    };
  }

  @Override
  public void obeying(int second, Plant plant, AgcCommand command) {
    commands++;
    harmed = () -> {};
    CommandTrial.Effect effect = trial.of(command, plant, second);
    lastHelpS = effect.harmMva() < -CommandTrial.TOLERANCE_MVA ? second : lastHelpS;
    if (effect.isHarmful() && !isOvertaken(command, second)) {
      harmed =
          () ->
              find(
                  Finding.Rule.HARM,
                  second,
                  () -> triesStuckUnit(command) || detectability.isHidden(second, plant),
                  Text.format(
                      "by %.2f MVA, most at %s; the meters' noise is %.2f",
                      effect.harmMva(), effect.element(), effect.noiseMva()));
    }
  }

  /**
   * Whether the grid has had an event since the values behind a command were taken. Its sequence is
   * their window's start.
   */
  private boolean isOvertaken(AgcCommand command, int second) {
    long takenS =
        (command.getSequence() - start.toEpochMilli()) / 1000
            - scenario.equipment().meters().ageS();
    return scenario.events().stream()
        .anyMatch(
            event ->
                !(event instanceof Event.SetMode) && event.atS() > takenS && event.atS() <= second);
  }

  @Override
  public void second(int second, Plant plant, List<Decision> decisions) {
    detectability.follow(second, plant);
    harmed.run();
    harmed = () -> {};
    Grid grid = plant.grid();
    lastOverloadS = Twins.overloaded(plant).findAny().isPresent() ? second : lastOverloadS;
    overloaded.add(
        IntStream.range(0, grid.branches().size())
            .filter(
                b ->
                    grid.branches().get(b).metered()
                        && plant.overloadMva(b) > TOLERATED_OVERLOAD * grid.ratingMva(b))
            .mapToObj(
                b ->
                    Text.format(
                        "%s carries %.0f %%",
                        grid.branches().get(b).id(),
                        100 + 100 * plant.overloadMva(b) / grid.ratingMva(b)))
            .findFirst()
            .orElse(""));
    for (Decision decision : decisions) {
      checkSecure(decision, second, plant);
      checkBlame(decision, second, plant);
      debts.decided(decision, plant);
    }
    twins
        .mostShed()
        .forEach(
            (load, steps) -> {
              double shed = plant.devices().position(grid.devices().indexOf(load));
              if (shed > mostShed.getOrDefault(load, steps + 1)) {
                mostShed.put(load, shed);
                find(
                    second - lastOverloadS <= Twins.SLACK_S
                            && twins.missesDeadlineUnshed().getAsBoolean()
                        ? Finding.Rule.FORCED_SHEDDING
                        : Finding.Rule.NEEDLESS_SHEDDING,
                    second,
                    plant,
                    Text.format("%.0f steps of %s, where %.0f did", shed, load, steps));
              }
            });
    if (second == scenario.durationS() || debts.seemsSettled()) {
      debts.settle(plant).ifPresent(lever -> find(Finding.Rule.FORGOTTEN, second, plant, lever));
    }
    if (second == scenario.durationS()) {
      endedWithHiddenFault = detectability.isHidden(second, plant);
    }
  }

  private void checkSecure(Decision decision, int second, Plant plant) {
    int windowS = (int) Duration.between(start, decision.getWindowStart()).toSeconds();
    String overload =
        decision.getState() == GridState.SECURE && windowS >= 0 && windowS <= second
            ? overloaded.get(windowS)
            : "";
    if (wasFalselySecure && !overload.isEmpty()) {
      find(Finding.Rule.FALSE_SECURE, second, plant, overload);
    }
    wasFalselySecure = !overload.isEmpty();
  }

  private void checkBlame(Decision decision, int second, Plant plant) {
    List<String> healthy =
        decision.getUnresponsiveUnits().stream()
            .filter(unit -> scenario.equipment().ofUnit(unit).follows())
            .toList();
    namedSinceS.keySet().retainAll(healthy);
    for (String unit : healthy) {
      namedHealthyUnit = true;
      if (second - namedSinceS.computeIfAbsent(unit, unused -> second) > LONG_BLAME_S) {
        find(Finding.Rule.LONG_BLAME, second, plant, unit);
      }
    }
  }

  /**
   * Keeps the first breach of each rule, but one under a hidden fault gives way to one without that
   * excuse.
   */
  private void find(Finding.Rule rule, int second, Plant plant, String detail) {
    find(rule, second, () -> detectability.isHidden(second, plant), detail);
  }

  private void find(Finding.Rule rule, int second, BooleanSupplier excused, String detail) {
    Finding earlier = findings.get(rule);
    if (earlier == null || earlier.hidden()) {
      boolean hidden = excused.getAsBoolean();
      findings.put(
          rule, earlier != null && hidden ? earlier : new Finding(rule, second, detail, hidden));
    }
  }

  /** No reading shows that a unit is stuck before it has been asked to move for a while. */
  private boolean triesStuckUnit(AgcCommand command) {
    return command.getSetPoints().stream()
        .map(SetPoint::getGenerator)
        .anyMatch(unit -> !scenario.equipment().ofUnit(unit).follows());
  }

  List<Finding> findings() {
    return List.copyOf(findings.values());
  }

  boolean namedHealthyUnit() {
    return namedHealthyUnit;
  }

  /** The last second in which a helpful command was obeyed; −1 if none was. */
  int lastHelpS() {
    return lastHelpS;
  }

  int commands() {
    return commands;
  }

  boolean endedWithHiddenFault() {
    return endedWithHiddenFault;
  }
}
