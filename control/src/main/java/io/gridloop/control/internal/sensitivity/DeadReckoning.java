package io.gridloop.control.internal.sensitivity;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/**
 * Brings old values up to the present by adding what was commanded since.
 *
 * <p>A command is taken to act evenly over the cycle after its issue. If it was lost, the next
 * reading puts that right. Without this, a late value would make the controller send the same
 * absolute set-point twice, and go on correcting what it has already corrected.
 *
 * <p>Flows and voltages are moved on from when they were last confirmed. A unit's output and target
 * are moved on from when they were last <em>measured</em>, however long ago: steps smaller than a
 * deadband must add up until they cross it.
 */
public final class DeadReckoning {
  /** Bounds how far a set-point can run ahead of a unit that does not follow. */
  private static final int MAX_CREDITED_STEPS = 20;

  private record Command(long issuedMs, Step step) {}

  /** The forgotten commands' steps that a control's reading of that time does not show. */
  private record Credit(long measuredMs, double sum) {}

  @Stored private final Deque<Command> commands = new ArrayDeque<>();
  @Stored private final Map<Integer, Credit> credits = new TreeMap<>();
  private final long cycleMs;
  private final long maxAgeMs;
  private final double deadbandMva;
  private long startMs;

  public DeadReckoning(Settings settings) {
    cycleMs = settings.millis(Setting.CYCLE_S);
    maxAgeMs = settings.millis(Setting.MAX_AGE_S);
    deadbandMva = settings.get(Setting.DEADBAND_MVA);
  }

  /**
   * Begins a cycle, and returns when its step would start. A complete window may close right after
   * a late one; its step then follows the other's instead of replacing it.
   */
  public long begin(long nowMs) {
    commands.removeIf(command -> command.issuedMs() > nowMs + cycleMs);
    startMs =
        commands.isEmpty()
            ? nowMs
            : Math.max(nowMs, Math.min(commands.getLast().issuedMs(), nowMs) + cycleMs);
    return startMs;
  }

  public void commanded(Step step) {
    commands.add(new Command(startMs, step));
  }

  /** Whether a command was issued in the last two cycles. */
  public boolean isActing(long nowMs) {
    return !commands.isEmpty() && nowMs - commands.getLast().issuedMs() <= 2 * cycleMs;
  }

  /** The largest step of a unit's MW among the commands that may still be acting. */
  public double stepMw(int unit) {
    return commands.stream()
        .mapToDouble(command -> Math.abs(command.step().mw().getOrDefault(unit, 0.0)))
        .max()
        .orElse(0);
  }

  /** The estimate as it will be when this cycle's step starts. */
  public Estimate advance(Estimate estimate, Linearization linearization) {
    Frame frame = estimate.frame();

    credits
        .entrySet()
        .removeIf(credit -> credit.getValue().measuredMs() != frame.measuredMs(credit.getKey()));
    while (!commands.isEmpty()
        && frame.nowMs() - commands.getFirst().issuedMs() > maxAgeMs + cycleMs) {
      credit(estimate, commands.removeFirst());
    }
    if (commands.isEmpty() && credits.isEmpty()) {
      return estimate;
    }
    long oldestMs = frame.oldestMs();
    return estimate.revised(
        now -> {
          for (Command command : commands) {
            if (share(command, oldestMs, startMs) > 0) {
              advanceNetwork(estimate, now, command, linearization);
            }
          }
          advanceControls(estimate, now);
        });
  }

  private void credit(Estimate estimate, Command command) {
    Frame frame = estimate.frame();
    BiConsumer<Integer, Double> add =
        (point, step) -> {
          double unseen = step * share(command, knownMs(frame, point, step), startMs);
          double sum = credits.getOrDefault(point, new Credit(0, 0)).sum();
          if (unseen != 0
              && Math.abs(sum + unseen)
                  <= Math.max(Math.abs(sum), MAX_CREDITED_STEPS * Math.abs(step))) {
            credits.put(point, new Credit(frame.measuredMs(point), sum + unseen));
          }
        };
    command.step().mw().forEach((unit, step) -> add.accept(frame.points().outputMw(unit), step));
    command.step().targetPu().forEach((bus, step) -> add.accept(estimate.targetPoint(bus), step));
    command
        .step()
        .positions()
        .forEach((device, step) -> add.accept(frame.points().position(device), step));
  }

  private void advanceNetwork(
      Estimate estimate, Estimate.Revision now, Command command, Linearization linearization) {
    AcJacobian jacobian = linearization.at(estimate);
    double[] state = linearization.response(estimate, command.step());
    Frame frame = estimate.frame();
    Points points = frame.points();
    Grid grid = estimate.grid();
    IntToDoubleFunction unseen =
        point -> frame.has(point) ? share(command, frame.currentMs(point), startMs) : 0;
    for (int end = 0; end < 2 * grid.branches().size(); end++) {
      int measuredEnd = frame.hasFlow(end) ? end : end ^ 1;
      now.point().flowMw[end] +=
          unseen.applyAsDouble(points.flowMw(measuredEnd)) * jacobian.flowChangeMw(end, state);
      now.point().flowMvar[end] +=
          unseen.applyAsDouble(points.flowMvar(measuredEnd)) * jacobian.flowChangeMvar(end, state);
    }
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      now.point().voltagePu[bus] +=
          unseen.applyAsDouble(points.voltage(bus)) * state[AcJacobian.voltage(bus)];
      for (int g : grid.generatorsAt(bus)) {
        if (grid.isRegulating(g)) {
          now.regulatorMvar()[bus] +=
              unseen.applyAsDouble(points.outputMvar(g)) * jacobian.injectionChangeMvar(bus, state);
          break;
        }
      }
    }
  }

  private void advanceControls(Estimate estimate, Estimate.Revision now) {
    Grid grid = estimate.grid();
    Frame frame = estimate.frame();
    for (int g = 0; g < grid.generators().size(); g++) {
      advance(
          now.outputMw(),
          g,
          Step::mw,
          frame,
          frame.points().outputMw(g),
          grid.generators().get(g).rangeMw());
    }
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      if (estimate.isHeld(bus)) {
        advance(
            now.targetPu(),
            bus,
            Step::targetPu,
            frame,
            estimate.targetPoint(bus),
            grid.voltageLimitsPu(bus));
      }
    }
    for (int d = 0; d < grid.devices().size(); d++) {
      if (!grid.devices().get(d).kind().isStepped()) {
        advance(
            now.positions(),
            d,
            Step::positions,
            frame,
            frame.points().position(d),
            grid.devices().get(d).range());
      }
    }
  }

  /** No set-point was outside the range, so steps that were sent twice cannot have led there. */
  private void advance(
      double[] values,
      int index,
      Function<Step, Map<Integer, Double>> changes,
      Frame frame,
      int point,
      Range range) {
    double sum = credits.getOrDefault(point, new Credit(0, 0)).sum();
    for (Command command : commands) {
      double step = changes.apply(command.step()).getOrDefault(index, 0.0);
      sum += step == 0 ? 0 : step * share(command, knownMs(frame, point, step), startMs);
    }
    if (sum != 0 && !Double.isNaN(values[index])) {
      values[index] = range.including(values[index]).clamp(values[index] + sum);
    }
  }

  /** How much of a command acted between two times. */
  private double share(Command command, long fromMs, long toMs) {
    return Math.max(
            0, Math.min(toMs, command.issuedMs() + cycleMs) - Math.max(fromMs, command.issuedMs()))
        / (double) cycleMs;
  }

  /**
   * Until when a control's reading holds. A device's step beyond the deadband would have been
   * reported, so a heartbeat shows that its command was lost.
   */
  private long knownMs(Frame frame, int point, double step) {
    return Math.abs(step) > 2 * deadbandMva
            && frame.points().signalAt(point) == Telemetry.Signal.POSITION
        ? frame.currentMs(point)
        : frame.measuredMs(point);
  }
}
