package io.gridloop.streams.monitoring;

import static io.gridloop.job.Text.format;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.job.Terminal;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Prints the rejected topic for people. */
public final class Rejections {
  private static final int SHOWN_BYTES = 160;

  private final Connection connection;
  private final Terminal terminal;
  private final Optional<String> gridId;

  public Rejections(Connection connection, Terminal terminal, Optional<String> gridId) {
    this.connection = connection;
    this.terminal = terminal;
    this.gridId = gridId;
  }

  /**
   * The last few in full, then the counts by cause; and if it follows, each new one until a stop.
   */
  public void print(Optional<Instant> from, int last, boolean follow) {
    String topic = connection.topics().rejected();
    try (TopicReader reader = new TopicReader(connection, List.of(topic))) {
      from.ifPresent(time -> reader.seek(topic, time));
      PriorityQueue<ConsumerRecord<String, byte[]>> latest =
          new PriorityQueue<>(
              Comparator.<ConsumerRecord<String, byte[]>>comparingLong(ConsumerRecord::timestamp)
                  .thenComparingLong(ConsumerRecord::offset));
      Map<RejectionCause, Long> counts = new EnumMap<>(RejectionCause.class);
      reader.readToEnd(
          record -> {
            terminal.stop().check();
            decode(record)
                .ifPresent(
                    rejected -> {
                      counts.merge(rejected.getCause(), (long) rejected.getCount(), Long::sum);
                      latest.add(record);
                      if (latest.size() > last) {
                        latest.poll();
                      }
                    });
          });
      while (!latest.isEmpty()) {
        describe(latest.poll());
      }
      if (counts.isEmpty()) {
        terminal.say("Nothing has been rejected.");
      } else {
        terminal.table(
            List.of("cause", "readings or records"),
            counts.entrySet().stream()
                .map(count -> List.of(count.getKey().name(), count.getValue().toString()))
                .toList());
      }
      while (follow && !terminal.stop().isRequested()) {
        reader.poll(Duration.ofMillis(200)).forEach(this::describe);
      }
    }
  }

  private Optional<RejectedRecord> decode(ConsumerRecord<String, byte[]> record) {
    try {
      return gridId.isPresent() && !gridId.get().equals(record.key())
          ? Optional.empty()
          : Optional.of(
              connection.serde(RejectedRecord.class).decode(record.value(), record.headers()));
    } catch (UndecodableException notGridloops) {
      return Optional.empty();
    }
  }

  private void describe(ConsumerRecord<String, byte[]> record) {
    decode(record)
        .ifPresent(
            rejected -> {
              terminal.say(
                  format(
                      "%s  %s  %s%s: %s",
                      Instant.ofEpochMilli(record.timestamp()),
                      Objects.requireNonNullElse(record.key(), "(no key)"),
                      rejected.getCause(),
                      rejected.getCount() > 1 ? " (" + rejected.getCount() + " readings)" : "",
                      rejected.getDetail()));
              terminal.say(
                  format(
                      "    %s, partition %d, offset %d%s",
                      rejected.getTopic(),
                      rejected.getPartition(),
                      rejected.getOffset(),
                      start(rejected.getValue())));
            });
  }

  /** Only of a value that is text. */
  private static String start(@Nullable ByteBuffer value) {
    if (value == null || !value.hasRemaining() || value.get(value.position()) <= 1) {
      return "";
    }
    return ": "
        + UTF_8
            .decode(value.slice(value.position(), Math.min(value.remaining(), SHOWN_BYTES)))
            .toString()
            .replaceAll("\\s+", " ")
        + (value.remaining() > SHOWN_BYTES ? "..." : "");
  }
}
