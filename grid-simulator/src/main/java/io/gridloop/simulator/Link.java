package io.gridloop.simulator;

import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.TopologyChange;
import java.time.Instant;
import java.util.List;

/** The plant's only contact with a controller. Times are the plant's own. */
public interface Link {
  /** What a controller published. */
  record Replies(List<AgcCommand> commands, List<Decision> decisions) {
    public static final Replies NONE = new Replies(List.of(), List.of());
  }

  /** Leaves the grid alone. */
  Link NONE = (now, changes, measurements) -> Replies.NONE;

  /**
   * Publishes one second's records, the changes first, and returns what the controller has answered
   * by the end of that second.
   */
  Replies exchange(Instant now, List<TopologyChange> changes, List<Measurement> measurements);

  /** Switches the controller's mode, if this link can. */
  default void setMode(Mode mode, Instant now) {}

  /**
   * Says how many seconds ago the records of the next exchanges were published, for a controller
   * that has no clock to tell.
   */
  default void setLateness(int seconds) {}
}
