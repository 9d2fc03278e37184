package io.gridloop.cli;

import static java.util.Objects.requireNonNull;

import io.gridloop.console.Words;
import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Element;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.simulator.GridRecords;
import io.gridloop.simulator.Plant;
import io.gridloop.simulator.Scada;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.streams.GridSession;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A grid with at least three overloads, and its hot paths as steps that can be repeated. The bench
 * command and the JMH benchmarks time the same steps.
 */
final class Workload implements AutoCloseable {
  static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private static final int OVERLOADS = 3;
  private static final int MAX_CANDIDATES = 200;

  /** An overload is 5 % of the flow, up to this. */
  private static final double MAX_OVERLOAD_MVA = 7.5;

  private static final Scenario.Physics PHYSICS =
      new Scenario.Physics(false, 3, Optional.empty(), 0);

  private final Settings settings;
  private final Grid grid;
  private final String spareBranch;
  private final Plant plant;
  private final GridSession controller;
  private final Map<Boolean, List<Measurement>> scans = new HashMap<>();
  private final List<AgcCommand> swings = new ArrayList<>();
  private @Nullable OpenLoadFlow yardstick;
  private boolean spareClosed = true;
  private long windows;
  private int plantSteps;
  private int loadFlows;

  Workload(Grid read, Settings settings) {
    this.settings = settings;
    grid = overloaded(read, settings);
    plant = solved(grid);
    spareBranch = spareBranch();
    try (Plant opened = solved(grid.switched(spareBranch, false))) {
      scans.put(true, scan(plant));
      scans.put(false, scan(opened));
    }
    controller = new GridSession(settings);
    GridRecords.model(grid, "bench", START).forEach(part -> controller.accept(part, 0));
    for (int direction : new int[] {1, -1}) {
      swings.add(
          new AgcCommand(
              0L,
              START,
              START,
              IntStream.range(0, grid.generators().size())
                  .filter(grid::isControlled)
                  .mapToObj(
                      g ->
                          new SetPoint(
                              grid.generators().get(g).id(),
                              direction * (g % 2 == 0 ? 1e6 : -1e6),
                              null))
                  .toList(),
              AvroSerde.FORMAT_VERSION));
    }
  }

  Grid grid() {
    return grid;
  }

  /** One scan, as one record per element. */
  static List<Measurement> scan(Plant state) {
    return new Scada(state, Scenario.Reporting.EVERY_ELEMENT, Faults.NONE, new Random(0))
        .scan(0, START);
  }

  static Plant solved(Grid grid) {
    Plant plant = new Plant(grid, PHYSICS);
    plant
        .solve()
        .ifPresent(
            cause -> {
              throw new Failure("the case has no solution: " + cause);
            });
    return plant;
  }

  /** Widens the limits that the base case breaks, which are mostly beyond reach. */
  static Grid secure(Grid read, Settings settings) {
    Grid grid =
        read.with(
            read.generators().stream()
                .map(
                    unit ->
                        unit.withRangeMvar(Range.UNLIMITED)
                            .withDispatch(
                                unit.dispatch()
                                    .orRamps(
                                        settings.get(Setting.RAMP_MW_PER_S),
                                        settings.get(Setting.RAMP_PU_PER_S))))
                .toList());
    try (Plant base = solved(grid)) {
      List<Element> changed = new ArrayList<>();
      IntStream.range(0, grid.buses().size())
          .filter(bus -> base.voltageExcessPu(bus) > -0.002)
          .forEach(
              bus ->
                  changed.add(
                      grid.buses()
                          .get(bus)
                          .withVoltageLimits(
                              grid.buses()
                                  .get(bus)
                                  .voltageLimitsPu()
                                  .including(base.point().voltagePu[bus] - 0.01)
                                  .including(base.point().voltagePu[bus] + 0.01))));
      IntStream.range(0, grid.branches().size())
          .filter(b -> base.overloadMva(b) > -1)
          .forEach(
              b ->
                  changed.add(
                      grid.branches()
                          .get(b)
                          .withRating(
                              Rating.mva(1.1 * (grid.ratingMva(b) + base.overloadMva(b)) + 2))));
      IntStream.range(0, grid.generators().size())
          .filter(grid::isRunning)
          .forEach(g -> changed.add(grid.generators().get(g).withOutputMw(base.outputMw(g))));
      return grid.with(changed);
    }
  }

  /** Rates the busiest branches below their flows, one by one, as long as a plan exists. */
  private static Grid overloaded(Grid read, Settings settings) {
    Grid grid = secure(read, settings);
    try (Plant base = solved(grid)) {
      OperatingPoint point = base.point();
      List<Measurement> scan = scan(base);
      Set<String> touched = new HashSet<>();
      int count = 0;
      for (int b :
          IntStream.range(0, grid.branches().size())
              .boxed()
              .sorted(Comparator.comparingDouble(b -> -point.flowMva(2 * b)))
              .limit(MAX_CANDIDATES)
              .toList()) {
        Branch branch = grid.branches().get(b);
        double flowMva = point.flowMva(point.moreLoadedEnd(grid, b));
        Grid trial =
            grid.with(
                branch.withRating(
                    Rating.mva(flowMva - Math.min(0.05 * flowMva, MAX_OVERLOAD_MVA))));
        if (flowMva > 0
            && !touched.contains(branch.fromBus())
            && !touched.contains(branch.toBus())
            && hasPlan(trial, scan)) {
          grid = trial;
          touched.addAll(List.of(branch.fromBus(), branch.toBus()));
          if (++count == OVERLOADS) {
            return grid;
          }
        }
      }
    }
    throw new Failure(
        "this grid has no three branches, apart from each other, whose overloads its units can"
            + " clear");
  }

  private static boolean hasPlan(Grid grid, List<Measurement> scan) {
    try (DirectLink link = new DirectLink(Settings.DEFAULTS)) {
      return link
          .exchange(START, GridRecords.model(grid, "bench", START), scan)
          .decisions()
          .stream()
          .anyMatch(
              decision ->
                  decision.getEstimatedClearS() != null && decision.getEstimatedClearS() < 600);
    }
  }

  /** A lightly loaded branch in a mesh, whose opening changes the topology and little else. */
  private String spareBranch() {
    return IntStream.range(0, grid.branches().size())
        .filter(b -> grid.isLive(b) && plant.point().flowMva(2 * b) > 1)
        .boxed()
        .sorted(Comparator.comparingDouble(b -> plant.point().flowMva(2 * b)))
        .filter(
            b -> {
              Grid opened = grid.switched(grid.branches().get(b).id(), false);
              return opened.isEnergized(grid.busOfEnd(2 * b))
                  && opened.isEnergized(grid.busOfEnd(2 * b + 1));
            })
        .map(b -> grid.branches().get(b).id())
        .findFirst()
        .orElseThrow(() -> new Failure("this grid has no branch that can open without an island"));
  }

  /** The scan's records at another time. */
  static List<Measurement> restamped(List<Measurement> scan, Instant time) {
    return scan.stream()
        .map(
            record ->
                new Measurement(
                    record.getSource(),
                    record.getReadings().stream()
                        .map(
                            reading ->
                                new Reading(
                                    reading.getElement(),
                                    reading.getQuantity(),
                                    reading.getValue(),
                                    time,
                                    Quality.GOOD))
                        .toList(),
                    null,
                    AvroSerde.FORMAT_VERSION))
        .toList();
  }

  /**
   * Feeds the next scan but for its last record, and returns the rest: closing the window, and
   * deciding.
   *
   * @param switching whether a branch also opens or closes in the part that is returned
   */
  Runnable nextDecision(boolean switching) {
    Instant time = START.plusMillis(windows++ * settings.millis(Setting.CYCLE_S));
    spareClosed ^= switching;
    List<Measurement> scan =
        new ArrayList<>(restamped(requireNonNull(scans.get(spareClosed)), time));
    // The last record must be one that the window waits for.
    Collections.rotate(scan, -1);
    scan.subList(0, scan.size() - 1)
        .forEach(record -> controller.accept(record, time.toEpochMilli()));
    return () -> {
      if (switching) {
        controller.accept(
            GridRecords.switching(spareBranch, spareClosed, time), time.toEpochMilli());
      }
      controller.accept(scan.get(scan.size() - 1), time.toEpochMilli());
      Decision decision =
          controller.poll(Cycle.Delivery.ADVISORY, Deadline.NONE).orElseThrow().decision();
      if (decision.getMoves().isEmpty()
          || (spareClosed && decision.getViolations().size() < OVERLOADS)) {
        throw new Failure(
            "the benchmark's decision did not act on its overloads: " + Words.line(decision));
      }
    };
  }

  /** Turns every unit round now and then, and returns one simulated second. */
  Runnable nextPlantStep() {
    plant.obey(swings.get((plantSteps + 2) / 4 % 2));
    int second = plantSteps++;
    return () -> {
      plant.advance(second);
      plant
          .solve()
          .ifPresent(
              cause -> {
                throw new Failure("the plant collapsed: " + cause);
              });
    };
  }

  /** Changes every unit by one second of its ramp, and returns the solve. */
  Runnable nextLoadFlow() {
    OpenLoadFlow flow = yardstick == null ? new OpenLoadFlow(grid, false) : yardstick;
    yardstick = flow;
    int phase = loadFlows++ % 2;
    for (int g = 0; g < grid.generators().size(); g++) {
      Generator unit = grid.generators().get(g);
      if (grid.isControlled(g)) {
        flow.dispatch(
            unit.id(),
            unit.outputMw() + phase * (g % 2 == 0 ? 1 : -1) * unit.dispatch().rampUpMwPerS(),
            Double.NaN);
      }
    }
    return flow::solve;
  }

  @Override
  public void close() {
    plant.close();
    controller.close();
  }
}
