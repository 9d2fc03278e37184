package io.gridloop.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.testing.TestGrids;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A controller, and exact scans of a grid to feed it with. Times are seconds from a fixed start.
 */
public final class Rig implements AutoCloseable {
  public static final long START_MS = Instant.parse("2026-03-02T10:00:00Z").toEpochMilli();
  public static final Settings PAPER = Settings.DEFAULTS.with("law", "paper");

  public final List<Refusal> refusals = new ArrayList<>();
  public GridController controller;
  public Cycle.Delivery delivery = Cycle.Delivery.ADVISORY;
  public Deadline deadline = Deadline.NONE;

  public Rig(Grid model) {
    this(model, Settings.DEFAULTS);
  }

  public Rig(Grid model, Settings settings) {
    controller = new GridController(settings);
    assertThat(controller.accept(TopologyEvent.Part.whole(START_MS, "first", model))).isEmpty();
  }

  public static long ms(double second) {
    return START_MS + Math.round(1000 * second);
  }

  /** The first cycle on a grid whose model is right. */
  public static Cycle.Verdict verdict(Grid grid, Settings settings) {
    try (Rig rig = new Rig(grid, settings)) {
      return rig.only(scan(grid, 0)).verdict();
    }
  }

  public static List<Sample> scan(Grid truth, double second) {
    OperatingPoint point = TestGrids.solve(truth);
    List<Sample> samples = new ArrayList<>();
    long time = ms(second);
    for (int bus = 0; bus < truth.buses().size(); bus++) {
      Bus model = truth.buses().get(bus);
      samples.add(
          new Sample(
              model.id(), Signal.P_MW, truth.isEnergized(bus) ? model.loadMw() : 0, time, true));
      samples.add(
          new Sample(
              model.id(),
              Signal.Q_MVAR,
              truth.isEnergized(bus) ? model.loadMvar() : 0,
              time,
              true));
      samples.add(new Sample(model.id(), Signal.V_PU, point.voltagePu[bus], time, true));
    }
    for (int g = 0; g < truth.generators().size(); g++) {
      int bus = truth.busOfGenerator(g);
      Bus at = truth.buses().get(bus);
      Generator unit = truth.generators().get(g);
      double mw =
          truth.isReference(bus) ? point.injectionMw(truth, bus) + at.loadMw() : unit.outputMw();
      double mvar =
          unit.hasRegulator()
              ? (point.injectionMvar(truth, bus) + at.loadMvar()) / truth.generatorsAt(bus).length
              : unit.outputMvar();
      samples.add(new Sample(unit.id(), Signal.P_MW, truth.isRunning(g) ? mw : 0, time, true));
      samples.add(new Sample(unit.id(), Signal.Q_MVAR, truth.isRunning(g) ? mvar : 0, time, true));
    }
    for (int b = 0; b < truth.branches().size(); b++) {
      String id = truth.branches().get(b).id();
      samples.add(new Sample(id, Signal.P_FROM_MW, point.flowMw[2 * b], time, true));
      samples.add(new Sample(id, Signal.Q_FROM_MVAR, point.flowMvar[2 * b], time, true));
      samples.add(new Sample(id, Signal.P_TO_MW, point.flowMw[2 * b + 1], time, true));
      samples.add(new Sample(id, Signal.Q_TO_MVAR, point.flowMvar[2 * b + 1], time, true));
    }
    return samples;
  }

  public static List<Sample> changed(
      List<Sample> scan, String element, Signal signal, DoubleUnaryOperator change) {
    return scan.stream()
        .map(
            sample ->
                sample.element().equals(element) && sample.signal() == signal
                    ? new Sample(
                        element,
                        signal,
                        change.applyAsDouble(sample.value()),
                        sample.timeMs(),
                        true)
                    : sample)
        .toList();
  }

  public static List<Sample> without(List<Sample> scan, String element) {
    return scan.stream().filter(sample -> !sample.element().equals(element)).toList();
  }

  /** The grid once the units have made a verdict's moves. */
  public static Grid moved(Grid grid, Cycle.Verdict verdict) {
    for (Cycle.Move move : verdict.moves()) {
      Generator unit = grid.element(move.generator(), Generator.class);
      boolean voltage = move.kind() == Cycle.Move.Kind.VOLTAGE;
      grid =
          grid.with(
              voltage
                  ? unit.withVoltageTargetPu(move.setPoint())
                  : unit.withOutputMw(move.setPoint()));
    }
    return grid;
  }

  /** Sends one record, which arrives at the time of its first sample. */
  public List<Cycle> send(List<Sample> samples) {
    return send(new Telemetry("ems", samples, Telemetry.NO_HEARTBEAT), samples.get(0).timeMs());
  }

  public List<Cycle> send(Telemetry telemetry, long receivedMs) {
    refusals.addAll(controller.accept(telemetry, receivedMs).refusals());
    return drain();
  }

  public Cycle only(List<Sample> samples) {
    List<Cycle> cycles = send(samples);
    assertThat(cycles).hasSize(1);
    return cycles.get(0);
  }

  public List<Cycle> drain() {
    List<Cycle> cycles = new ArrayList<>();
    while (controller.hasCycle()) {
      cycles.add(controller.poll(delivery, deadline).orElseThrow());
    }
    return cycles;
  }

  @Override
  public void close() {
    controller.close();
  }
}
