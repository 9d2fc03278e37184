package io.gridloop.control.internal.limits;

import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.sensitivity.Agc;
import io.gridloop.control.internal.sensitivity.DeadReckoning;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.grid.equations.AcJacobian;
import java.util.List;
import java.util.TreeMap;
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
  @Stored private final DeadReckoning reckoning;
  @Stored private final Alarms alarms = new Alarms();
  @Stored private final LoadWander wander = new LoadWander();

  public Assessor(Settings settings, Linearization linearization) {
    this.linearization = linearization;
    reckoning = new DeadReckoning(settings);
  }

  /** See {@link DeadReckoning#stepMw}. */
  public double stepMw(int unit) {
    return reckoning.stepMw(unit);
  }

  /** Begins a cycle, and returns when its step would start. */
  public long begin(long nowMs) {
    return reckoning.begin(nowMs);
  }

  /**
   * Moves an estimate on by what was commanded since its values were measured.
   *
   * @throws SingularMatrixException if it cannot be linearized
   */
  public Estimate advance(Estimate estimate) {
    return reckoning.advance(estimate, linearization);
  }

  /**
   * Judges an estimate that is up to date.
   *
   * @param planning whether the law allows for what AGC has yet to do, and for wandering loads
   * @param trailing what units will still do of earlier commands
   */
  public Assessment assess(Estimate estimate, boolean planning, Step trailing) {
    List<WatchedLimit> watched = Limits.watched(estimate);
    boolean acting = reckoning.isActing(estimate.nowMs());
    if (planning) {
      wander.observe(watched, estimate.nowMs(), acting);
    }
    Step pending = planning && acting ? Agc.pending(estimate) : Step.none();
    return alarms.raise(
        estimate,
        watched,
        new Margins(rise(estimate, pending), onItsWay(estimate, trailing), wander::guard),
        acting);
  }

  private ToDoubleFunction<WatchedLimit> onItsWay(Estimate estimate, Step trailing) {
    ToDoubleFunction<WatchedLimit> ofAll = rise(estimate, trailing);
    ToDoubleFunction<WatchedLimit> ofVoltages =
        rise(estimate, new Step(new TreeMap<>(), trailing.targetPu(), new TreeMap<>()));
    return limit -> {
      double change = ofAll.applyAsDouble(limit);
      double byVoltages = ofVoltages.applyAsDouble(limit);
      return change > 0
          ? change
          : Math.max(
              change,
              Math.min(0, TRUST_IN_VOLTAGES * byVoltages + TRUST_IN_MW * (change - byVoltages)));
    };
  }

  /** What a step adds to each excess. */
  private ToDoubleFunction<WatchedLimit> rise(Estimate estimate, Step step) {
    if (step.isEmpty()) {
      return limit -> 0;
    }
    double[] state = linearization.response(estimate, step);
    AcJacobian jacobian = linearization.at(estimate);
    return limit -> limit.excessAfter(jacobian, state) - limit.excess();
  }

  /** Judges an estimate that is too doubtful to compute with. */
  public Assessment asItIs(Estimate estimate) {
    return alarms.raise(
        estimate,
        Limits.watched(estimate),
        Margins.OF_METERS_ONLY,
        reckoning.isActing(estimate.nowMs()));
  }

  /** Notes that a step went out as a command. */
  public void commanded(Assessment assessment, Step step) {
    reckoning.commanded(step);
    double[] state = linearization.response(assessment.estimate(), step);
    AcJacobian jacobian = linearization.at(assessment.estimate());
    alarms.commanded(assessment, limit -> limit.valueAfter(jacobian, state) - limit.value());
    wander.commanded(assessment, limit -> limit.excessAfter(jacobian, state) - limit.excess());
  }
}
