package io.gridloop.control.internal.limits;

import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.sensitivity.Agc;
import io.gridloop.control.internal.sensitivity.DeadReckoning;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.grid.equations.AcJacobian;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/** Brings an estimate up to the present, and finds the limits that need action. */
public final class Assessor {
  private final Linearization linearization;
  private final DeadReckoning reckoning;
  private final Alarms alarms = new Alarms();

  public Assessor(Settings settings, Linearization linearization) {
    this.linearization = linearization;
    reckoning = new DeadReckoning(settings);
  }

  /** Begins a cycle, and returns when its step would start. */
  public long begin(long nowMs) {
    return reckoning.begin(nowMs);
  }

  /**
   * Moves the estimate on by what was commanded, and judges it.
   *
   * @param mindsAgc whether to allow for what AGC has yet to do
   * @throws SingularMatrixException if the estimate cannot be linearized
   */
  public Assessment advanced(Estimate estimate, boolean mindsAgc) {
    List<WatchedLimit> watched = Limits.watched(estimate);
    ToDoubleFunction<WatchedLimit> asMeasured =
        reckoning.movesNetwork(estimate) ? valuesNow(watched) : WatchedLimit::value;
    reckoning.advance(estimate, linearization);
    Step pending =
        mindsAgc && reckoning.isActing(estimate.nowMs()) ? Agc.pending(estimate) : Step.none();
    ToDoubleFunction<WatchedLimit> afterAgc = WatchedLimit::excess;
    if (!pending.isEmpty()) {
      double[] state = linearization.response(estimate, pending);
      AcJacobian jacobian = linearization.at(estimate);
      afterAgc = limit -> limit.excessAfter(jacobian, state);
    }
    return judge(estimate, watched, new Uncertainty(asMeasured, afterAgc));
  }

  /** Judges an estimate that is too doubtful to compute with. */
  public Assessment asItIs(Estimate estimate) {
    return judge(
        estimate,
        Limits.watched(estimate),
        new Uncertainty(WatchedLimit::value, WatchedLimit::excess));
  }

  private Assessment judge(Estimate estimate, List<WatchedLimit> watched, Uncertainty uncertainty) {
    long nowMs = estimate.nowMs();
    return new Assessment(
        estimate,
        watched,
        alarms.update(watched, uncertainty, estimate.windowMs(), nowMs, reckoning.isActing(nowMs)),
        uncertainty);
  }

  private static ToDoubleFunction<WatchedLimit> valuesNow(List<WatchedLimit> limits) {
    double[] values = new double[limits.isEmpty() ? 0 : limits.get(limits.size() - 1).id() + 1];
    Arrays.fill(values, Double.NaN);
    limits.forEach(limit -> values[limit.id()] = limit.value());
    return limit ->
        limit.id() < values.length && !Double.isNaN(values[limit.id()])
            ? values[limit.id()]
            : limit.value();
  }

  /** How much longer a limit's present value may last; empty if the limit does not say. */
  public OptionalDouble permittedS(WatchedLimit limit, long nowMs) {
    return alarms.permittedS(limit, nowMs);
  }

  /** Notes that a step went out as a command. */
  public void commanded(Assessment assessment, Step step) {
    reckoning.commanded(step);
    alarms.commanded(assessment, step, linearization);
  }

  public void clear() {
    alarms.clear();
    reckoning.clear();
  }

  public void write(StateWriter out) {
    alarms.write(out);
    reckoning.write(out);
  }

  public void read(StateReader in) {
    alarms.read(in);
    reckoning.read(in);
  }
}
