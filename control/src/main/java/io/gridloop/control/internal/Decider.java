package io.gridloop.control.internal;

import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.Security;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.optimization.Optimizer;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes one grid's frames, in order, to numbered cycles. Each model gets a new {@link Pipeline}.
 * Holds native memory.
 */
public final class Decider implements AutoCloseable {
  private final Optimizer optimizer;
  private Pipeline pipeline;
  private long sequence;

  /** What the pipeline's memories are numbered by. */
  private @Nullable Points points;

  public Decider(Settings settings) {
    optimizer = new Optimizer(settings, new Linearization());
    pipeline = new Pipeline(optimizer);
  }

  public Cycle decide(Frame frame, Cycle.Delivery delivery, Deadline deadline) {
    skip(frame);
    return pipelineFor(frame.points())
        .decide(sequence, frame, delivery, deadline.remainingMs() <= 0);
  }

  /** Screens every outage from a frame, in place of deciding on it. */
  public void screen(Frame frame, boolean withCures, Consumer<Security.Threat> action) {
    skip(frame);
    pipelineFor(frame.points()).screenAll(frame, withCures, action);
  }

  /** Numbers a frame's cycle without deciding on it. */
  public void skip(Frame frame) {
    sequence = Math.max(sequence + 1, frame.window().startMs());
  }

  /** Whether, had the last cycle been advice, the next would build on its plan. */
  public boolean isMidPlan() {
    return pipeline.isMidPlan();
  }

  public long solverFallbacks() {
    return optimizer.solvers().fallbacks();
  }

  private Pipeline pipelineFor(Points model) {
    if (points != model) {
      points = model;
      pipeline = pipeline.successor(optimizer);
    }
    return pipeline;
  }

  /** Earlier releases wrote no pipeline between two models, which the flag tells. */
  public void write(StateWriter out, Points current) {
    out.putLong(sequence).putBoolean(true).put(pipelineFor(current));
  }

  public void read(StateReader in, Points current) {
    sequence = in.getLong();
    if (in.getBoolean()) {
      points = current;
      in.fill(pipeline);
    }
  }

  @Override
  public void close() {
    pipeline.close();
    optimizer.linearization().close();
  }
}
