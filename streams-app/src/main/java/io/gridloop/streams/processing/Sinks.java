package io.gridloop.streams.processing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.OutputRecords;
import java.util.Arrays;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Encodes what the controllers of one partition put out, and forwards it to its topic. */
record Sinks(ControlTopology app, ProcessorContext<byte[], byte[]> context) {

  void decision(String gridId, Decision decision) {
    emit(
        ControlTopology.DECISIONS,
        gridId.getBytes(UTF_8),
        app.connection().serde(Decision.class).encode(topics().decisions(), decision));
  }

  void command(String gridId, AgcCommand command) {
    emit(
        ControlTopology.COMMANDS,
        gridId.getBytes(UTF_8),
        app.connection().serde(AgcCommand.class).encode(topics().commands(), command));
  }

  /** Sends a record on to its grid's partition, from the topic that it was read from. */
  void reroute(Record<byte[], byte[]> record, Envelope envelope, String topic) {
    Record<byte[], byte[]> wrapped = envelope.wrap(record);
    if (topic.equals(topics().rerouted())) {
      reject(
          record,
          envelope,
          RejectionCause.NO_KEY,
          "it is still on the wrong partition; was the number of partitions changed, or"
              + " partitioner.class set?",
          1);
    } else if (!Envelope.fits(wrapped)) {
      reject(
          record,
          envelope,
          RejectionCause.OVER_LIMIT,
          "it is on another partition than its grid, and too large to move; keep records under "
              + Envelope.MAX_REROUTED_BYTES
              + " bytes",
          1);
    } else {
      context.forward(wrapped, ControlTopology.REROUTED);
    }
  }

  void reject(
      Record<byte[], byte[]> record,
      Envelope origin,
      RejectionCause cause,
      String detail,
      int count) {
    RejectedRecord rejected = OutputRecords.rejection(cause, detail, count, origin, record.value());
    byte[] key =
        record.key() == null
            ? null
            : Arrays.copyOf(record.key(), Math.min(record.key().length, Envelope.MAX_KEY_BYTES));
    emit(
        ControlTopology.REJECTED,
        key,
        app.connection().serde(RejectedRecord.class).encode(topics().rejected(), rejected));
    app.metrics().rejected(cause, count);
  }

  private void emit(String sink, byte @Nullable [] key, byte[] value) {
    context.forward(new Record<>(key, value, context.currentSystemTimeMs()), sink);
  }

  private Topics topics() {
    return app.connection().topics();
  }
}
