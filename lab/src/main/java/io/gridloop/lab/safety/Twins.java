package io.gridloop.lab.safety;

import io.gridloop.control.Settings;
import io.gridloop.grid.Device;
import io.gridloop.grid.Devices;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import io.gridloop.lab.loop.Runs;
import io.gridloop.schemas.Decisions;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * What a scenario comes to without its faults, and without control.
 *
 * @param mostShed without faults: by sheddable load, its furthest step
 * @param lastCorrectionS without faults: the last second in which moves were sent against a true
 *     violation; −1 if none were
 * @param missesDeadlineUnshed whether, with the faults but no load to shed, an overload lasts to
 *     within {@link #SLACK_S} of its deadline; asking costs a run
 */
record Twins(
    Map<String, Double> mostShed,
    int lastCorrectionS,
    boolean collapsesAlone,
    BooleanSupplier missesDeadlineUnshed) {
  /**
   * A violation that lasts no longer than this after a meter goes wrong may be ended by what was
   * sent before.
   */
  static final int SLACK_S = 12;

  /** An overload without a temporary rating counts as beyond reach after this time. */
  private static final int UNRATED_S = 300;

  static Twins of(Scenario scenario, Settings settings) {
    Map<String, Double> mostShed = new HashMap<>();
    AtomicInteger lastCorrectionS = new AtomicInteger(-1);
    Runs.direct(
        scenario.withTelemetry(scenario.reporting(), withSeedOnly(scenario.faults())),
        settings,
        (second, plant, decisions) -> {
          Devices devices = plant.grid().devices();
          IntStream.range(0, devices.size())
              .filter(d -> devices.get(d).kind() == Device.Kind.SHEDDABLE_LOAD)
              .forEach(
                  d -> mostShed.merge(devices.get(d).id(), plant.devices().position(d), Math::max));
          if (decisions.stream().anyMatch(Decisions::moves) && plant.objective() > 0) {
            lastCorrectionS.set(second);
          }
        });
    Result alone = Runs.unpaced(scenario, settings).run(Link.NONE, Simulation.Observer.NONE);
    return new Twins(
        mostShed,
        lastCorrectionS.get(),
        alone.outcome() == Result.Outcome.COLLAPSED,
        () -> missesDeadlineUnshed(scenario, settings));
  }

  static IntStream overloaded(Plant plant) {
    return IntStream.range(0, plant.grid().branches().size()).filter(b -> plant.overloadMva(b) > 0);
  }

  private static boolean missesDeadlineUnshed(Scenario scenario, Settings settings) {
    Grid grid = scenario.grid();
    Map<Integer, Integer> sinceS = new HashMap<>();
    AtomicBoolean missed = new AtomicBoolean();
    Runs.direct(
        scenario
            .lasting(scenario.durationS() + UNRATED_S, scenario.stopAfterClearS())
            .withGrid(
                grid.withDevices(
                    grid.devices().all().stream()
                        .map(
                            device ->
                                device.kind() == Device.Kind.SHEDDABLE_LOAD
                                    ? device.withControllable(false)
                                    : device)
                        .toList())),
        settings,
        (second, plant, decisions) -> {
          sinceS.keySet().retainAll(overloaded(plant).boxed().toList());
          overloaded(plant)
              .forEach(
                  b -> {
                    Rating rating = grid.branches().get(b).rating();
                    double flow = rating.limit() * (1 + plant.overloadMva(b) / grid.ratingMva(b));
                    missed.compareAndSet(
                        false,
                        second - sinceS.computeIfAbsent(b, unused -> second) + SLACK_S
                            >= (rating.temporary().isEmpty()
                                ? UNRATED_S
                                : rating.permittedS(flow).orElse(0)));
                  });
        });
    return missed.get();
  }

  /** The seed also draws the sound meters' errors. */
  private static Faults withSeedOnly(Faults faults) {
    Faults.Link perfect = Faults.Link.PERFECT;
    return new Faults(faults.seed(), perfect, perfect, perfect, 0, 0, 0, 0, List.of());
  }
}
