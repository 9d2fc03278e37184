package io.gridloop.streams.processing;

import io.gridloop.job.Warnings;
import io.gridloop.schemas.RegistryException;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.Input;
import io.gridloop.streams.records.Logged;
import io.gridloop.streams.store.Parked;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.LoggerFactory;

/**
 * Decodes a partition's records without waiting for the registry.
 *
 * <p>A measurement whose schema cannot be had is rejected: it would be stale by then. A topology or
 * mode record is {@link Parked} until it can.
 */
final class Intake {
  private static final Warnings WARNINGS =
      new Warnings(LoggerFactory.getLogger(Intake.class)::warn);

  /** Takes what became of a record of a grid. */
  interface Taker {
    void take(String gridId, Logged logged, Envelope envelope, Input input);

    /** The record is not, or not yet, an input of the grid. */
    void miss(String gridId);
  }

  private final ControlTopology app;
  private final Sinks sinks;
  private final Taker taker;
  private final Parked topology;
  private final Parked modes;

  Intake(ControlTopology app, Sinks sinks, KeyValueStore<Bytes, byte[]> store, Taker taker) {
    this.app = app;
    this.sinks = sinks;
    this.taker = taker;
    topology = new Parked(store, Envelope.Kind.TOPOLOGY);
    modes = new Parked(store, Envelope.Kind.MODE);
  }

  void accept(String gridId, Logged logged, Envelope envelope) {
    Envelope.Kind kind = envelope.kind();
    Input input;
    try {
      // Changes keep their order.
      if (kind == Envelope.Kind.TOPOLOGY && topology.has(gridId)) {
        putOff(gridId, logged, "an earlier record of this grid is waiting for its schema");
        return;
      }
      input = decode(logged, envelope);
    } catch (UndecodableException e) {
      sinks.reject(logged.record(), envelope, e.reason(), String.valueOf(e.getMessage()), 1);
      taker.miss(gridId);
      return;
    } catch (RegistryException e) {
      app.metrics().waitedForRegistry();
      WARNINGS.warn("registry", "A record's schema cannot be had, since " + e.getMessage());
      putOff(gridId, logged, String.valueOf(e.getMessage()));
      return;
    }
    if (kind == Envelope.Kind.MODE) {
      modes
          .removeAll(gridId)
          .forEach(
              earlier -> reject(earlier, "a later mode was set while it waited for its schema"));
    }
    taker.take(gridId, logged, envelope, input);
  }

  private Input decode(Logged logged, Envelope envelope) {
    return envelope
        .kind()
        .decode(app.connection(), logged.record().value(), logged.record().headers());
  }

  private void putOff(String gridId, Logged logged, String why) {
    Envelope.Kind kind = logged.envelope().kind();
    if (kind == Envelope.Kind.MEASUREMENT
        || !(kind == Envelope.Kind.MODE ? modes : topology).add(gridId, logged)) {
      reject(logged, why);
    }
    taker.miss(gridId);
  }

  private void reject(Logged logged, String why) {
    sinks.reject(logged.record(), logged.envelope(), RejectionCause.UNKNOWN_SCHEMA, why, 1);
  }

  /** Whether the grid's mode may have been switched off by a record that cannot be read yet. */
  boolean isModeInDoubt(String gridId) {
    return modes.has(gridId);
  }

  /** Takes the parked records whose schemas have come. */
  void retry() {
    for (Parked parked : List.of(topology, modes)) {
      for (String gridId : parked.gridIds()) {
        if (hasSchema(parked.first(gridId))) {
          parked.removeAll(gridId).forEach(logged -> accept(gridId, logged, logged.envelope()));
        }
      }
    }
  }

  private boolean hasSchema(Logged logged) {
    try {
      decode(logged, logged.envelope());
      return true;
    } catch (UndecodableException e) {
      return true;
    } catch (RegistryException e) {
      app.metrics().waitedForRegistry();
      return false;
    }
  }
}
