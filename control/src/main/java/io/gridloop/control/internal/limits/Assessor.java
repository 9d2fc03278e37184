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
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** Brings an estimate up to the present, and finds the limits that need action. */
public final class Assessor {
  /**
   * Harm that is on its way counts in full, but relief only in part, or a lagging unit would take
   * for ever over the last of it. Voltage targets act so strongly that they would swing if theirs
   * counted as little as that of MW.
   */
  private static final double TRUST_IN_MW = 0.15;

  private static final double TRUST_IN_VOLTAGES = 0.5;

  private final Linearization linearization;
  private final DeadReckoning reckoning;
  private final Alarms alarms = new Alarms();
  private final Wander wander = new Wander();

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
   * @param planning whether the law allows for what AGC has yet to do, and for wandering loads
   * @param trailing what units will still do of earlier commands, asked for once the estimate is up
   *     to date
   * @throws SingularMatrixException if the estimate cannot be linearized
   */
  public Assessment advanced(Estimate estimate, boolean planning, Supplier<Step> trailing) {
    List<WatchedLimit> watched = Limits.watched(estimate);
    ToDoubleFunction<WatchedLimit> asMeasured =
        reckoning.movesNetwork(estimate) ? valuesNow(watched) : WatchedLimit::value;
    reckoning.advance(estimate, linearization);
    boolean acting = reckoning.isActing(estimate.nowMs());
    if (planning) {
      wander.observe(watched, estimate.nowMs(), acting);
    }
    Step pending = planning && acting ? Agc.pending(estimate) : Step.none();
    return judge(
        estimate,
        watched,
        new Uncertainty(
            asMeasured,
            excessAfter(estimate, pending),
            onItsWay(estimate, trailing.get()),
            wander::guard));
  }

  private ToDoubleFunction<WatchedLimit> onItsWay(Estimate estimate, Step trailing) {
    if (trailing.isEmpty()) {
      return limit -> 0;
    }
    ToDoubleFunction<WatchedLimit> afterAll = excessAfter(estimate, trailing);
    ToDoubleFunction<WatchedLimit> afterVoltages =
        excessAfter(estimate, new Step(new TreeMap<>(), trailing.targetPu(), new TreeMap<>()));
    return limit -> {
      double change = afterAll.applyAsDouble(limit) - limit.excess();
      double byVoltages = afterVoltages.applyAsDouble(limit) - limit.excess();
      return change > 0
          ? change
          : Math.max(
              change,
              Math.min(0, TRUST_IN_VOLTAGES * byVoltages + TRUST_IN_MW * (change - byVoltages)));
    };
  }

  private ToDoubleFunction<WatchedLimit> excessAfter(Estimate estimate, Step step) {
    if (step.isEmpty()) {
      return WatchedLimit::excess;
    }
    double[] state = linearization.response(estimate, step);
    AcJacobian jacobian = linearization.at(estimate);
    return limit -> limit.excessAfter(jacobian, state);
  }

  /** Judges an estimate that is too doubtful to compute with. */
  public Assessment asItIs(Estimate estimate) {
    return judge(estimate, Limits.watched(estimate), Uncertainty.none());
  }

  private Assessment judge(Estimate estimate, List<WatchedLimit> watched, Uncertainty uncertainty) {
    long nowMs = estimate.nowMs();
    return new Assessment(
        estimate,
        watched,
        alarms.update(watched, uncertainty, estimate.windowMs(), nowMs, reckoning.isActing(nowMs)),
        uncertainty,
        limit -> alarms.permittedS(limit, nowMs));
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

  /** Notes that a step went out as a command. */
  public void commanded(Assessment assessment, Step step) {
    reckoning.commanded(step);
    double[] state = linearization.response(assessment.estimate(), step);
    AcJacobian jacobian = linearization.at(assessment.estimate());
    alarms.commanded(assessment, limit -> limit.valueAfter(jacobian, state) - limit.value());
    wander.commanded(assessment, limit -> limit.excessAfter(jacobian, state) - limit.excess());
  }

  public void clear() {
    alarms.clear();
    wander.clear();
    reckoning.clear();
  }

  public void write(StateWriter out) {
    alarms.write(out);
    reckoning.write(out);
    wander.write(out);
  }

  public void read(StateReader in) {
    alarms.read(in);
    reckoning.read(in);
    if (in.version() >= 3) {
      wander.read(in);
    }
  }
}
