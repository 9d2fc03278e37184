package io.gridloop.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimator;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Levers;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Assessor;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.optimization.LinearIsland;
import io.gridloop.control.internal.optimization.Optimizer;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.control.internal.topology.Refusals;
import io.gridloop.control.internal.topology.TopologyHistory;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.control.internal.windows.Windows;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import java.util.List;
import java.util.stream.IntStream;

/** The stages before the one under test, run one by one on a grid's scans. */
public final class Stages implements AutoCloseable {
  public final Settings settings;
  public final Optimizer optimizer;
  public final Assessor assessor;
  private final TopologyHistory history = new TopologyHistory();
  private final Windows windows;
  private final Estimator estimator;

  public Stages(Grid model) {
    this(model, Settings.DEFAULTS);
  }

  public Stages(Grid model, Settings settings) {
    this.settings = settings;
    accept(TopologyEvent.Part.whole(Rig.START_MS, "first", model));
    windows = new Windows(settings, history);
    optimizer = new Optimizer(settings, new Linearization());
    estimator = new Estimator(settings, optimizer.linearization()::admittances);
    assessor = new Assessor(settings, optimizer.linearization());
  }

  public void accept(TopologyEvent event) {
    assertThat(history.accept(event)).isEmpty();
  }

  /** Of one scan. One that is not complete closes at the end of its window. */
  public Frame frame(List<Telemetry.Sample> scan) {
    Refusals refusals = new Refusals();
    windows.add(
        windows.resolve(
            new Telemetry("ems", scan, Telemetry.NO_HEARTBEAT), scan.get(0).timeMs(), refusals),
        refusals);
    assertThat(refusals.toList()).isEmpty();
    windows.closeAll();
    Frame last = windows.nextFrame();
    while (windows.hasFrame()) {
      last = windows.nextFrame();
    }
    return last;
  }

  public Estimate estimate(List<Telemetry.Sample> scan) {
    return estimator.estimate(frame(scan));
  }

  /** With no unit trailing. */
  public Assessment assessment(List<Telemetry.Sample> scan) {
    Estimate estimate = estimate(scan);
    assessor.begin(estimate.nowMs());
    return assessor.assess(assessor.advance(estimate), true, Step.none());
  }

  public AcJacobian jacobian(Assessment assessment) {
    return optimizer.linearization().at(assessment.estimate());
  }

  public List<Lever> levers(Assessment assessment) {
    return Levers.all(assessment.estimate(), jacobian(assessment), settings);
  }

  /** The one that sets a unit's MW, or moves a device. */
  public static Lever lever(List<Lever> levers, String element) {
    return levers.stream()
        .filter(lever -> lever.elements().contains(element))
        .findFirst()
        .orElseThrow();
  }

  /** That of the slack. */
  public LinearIsland island(Assessment assessment) {
    Estimate estimate = assessment.estimate();
    return optimizer
        .islands(
            IntStream.of(estimate.grid().slack()),
            assessment,
            levers(assessment),
            Limits.kept(estimate, assessment.watched()))
        .get(0);
  }

  @Override
  public void close() {
    estimator.close();
    optimizer.linearization().close();
  }
}
