package io.gridloop.control;

import io.gridloop.control.internal.topology.TopologyHistory;
import io.gridloop.grid.Grid;
import java.util.List;
import java.util.Optional;

/** A grid's topology changelog in event time: the model in force, and what is yet to come. */
public final class Timeline {
  private final TopologyHistory history = new TopologyHistory();

  /** Returns why the event was not used, or nothing. */
  public List<Refusal> accept(TopologyEvent event) {
    return history.accept(event);
  }

  /** Applies all that is due by then, and returns the grid; empty if there is no model yet. */
  public Optional<Grid> advanceTo(long timeMs) {
    return history.advanceTo(timeMs);
  }

  /** The id of the model in force; empty if there is none. */
  public String modelId() {
    return history.modelId();
  }
}
