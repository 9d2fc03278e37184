package io.gridloop.replay.history;

import static java.util.Objects.requireNonNull;

import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * Which records of a deployment's topology and measurement topics a replay reads.
 *
 * @param firstMs from when measurements give held values
 * @param fromMs from when they are decided on
 * @param ends the offsets that the topics had reached when the job began; topology partitions first
 */
public record Extent(
    String prefix, long firstMs, long fromMs, long toMs, Map<TopicPartition, Long> ends) {
  /** Times are those at which records reached the log. */
  public static Extent of(Connection source, Instant from, Instant to, Duration lookBack) {
    Map<TopicPartition, Long> ends = new LinkedHashMap<>();
    try (TopicReader reader =
        new TopicReader(
            source, List.of(source.topics().topology(), source.topics().measurements()))) {
      Map<TopicPartition, Long> found = reader.endOffsets();
      reader.partitions().stream()
          .filter(partition -> requireNonNull(found.get(partition)) > 0)
          .forEach(partition -> ends.put(partition, found.get(partition)));
    }
    return new Extent(
        source.topics().prefix(),
        Math.max(0, from.minus(lookBack).toEpochMilli()),
        Math.max(0, from.toEpochMilli()),
        to.toEpochMilli(),
        ends);
  }

  public void write(DataOutputStream out) throws IOException {
    out.writeUTF(prefix);
    for (long timeMs : new long[] {firstMs, fromMs, toMs}) {
      out.writeLong(timeMs);
    }
    out.writeInt(ends.size());
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      out.writeUTF(end.getKey().topic());
      out.writeInt(end.getKey().partition());
      out.writeLong(end.getValue());
    }
  }

  public static Extent read(DataInputStream in) throws IOException {
    Extent extent =
        new Extent(
            in.readUTF(), in.readLong(), in.readLong(), in.readLong(), new LinkedHashMap<>());
    for (int left = in.readInt(); left > 0; left--) {
      extent.ends.put(new TopicPartition(in.readUTF(), in.readInt()), in.readLong());
    }
    return extent;
  }
}
