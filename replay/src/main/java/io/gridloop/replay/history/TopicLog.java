package io.gridloop.replay.history;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.replay.slices.Log;
import io.gridloop.replay.slices.Slice;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.PartitionCursor;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.Input;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Extent} as a log. It reads outside any consumer group. Partitions are merged by the
 * time at which their next records reached the log, a topology record first on a tie.
 */
public final class TopicLog implements Log, AutoCloseable {
  private static final int CYCLES_PER_SLICE = 1000;
  private static final int MIN_SLICES = 4;
  private static final int MAX_SLICES = 4096;
  private static final int WARM_CYCLES = 30;

  private record Source(int rank, boolean isTopology, PartitionCursor cursor, long end) {}

  /** A record's level, and the latest time in it by its grid's clock; 0 if it has none. */
  private record Probe(long levelMs, long timeMs) {}

  private final Connection connection;
  private final Extent extent;
  private final List<Source> sources = new ArrayList<>();

  public TopicLog(Connection cluster, Extent extent) {
    connection = cluster.withTopics(new Topics(extent.prefix()));
    this.extent = extent;
    try {
      extent
          .ends()
          .forEach(
              (partition, end) ->
                  sources.add(
                      new Source(
                          sources.size(),
                          partition.topic().equals(connection.topics().topology()),
                          new PartitionCursor(connection, partition),
                          end)));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  @Override
  public Iterator<Entry> read(long topologyFromMs, long readingsFromMs) {
    PriorityQueue<Source> queue =
        new PriorityQueue<>(
            Comparator.comparingLong(
                    (Source source) -> requireNonNull(source.cursor().peek()).timestamp())
                .thenComparingInt(Source::rank));
    for (Source source : sources) {
      source
          .cursor()
          .seek(Instant.ofEpochMilli(source.isTopology() ? topologyFromMs : readingsFromMs));
      if (isInRange(source, source.cursor().peek())) {
        queue.add(source);
      }
    }
    return new Iterator<>() {
      private Place last = new Place(-1, 0);

      @Override
      public boolean hasNext() {
        return !queue.isEmpty();
      }

      @Override
      public Entry next() {
        Source source = queue.remove();
        ConsumerRecord<String, byte[]> record = requireNonNull(source.cursor().peek());
        if (isInRange(source, source.cursor().next())) {
          queue.add(source);
        }
        long timeMs = Math.max(0, record.timestamp());
        last =
            timeMs > last.levelMs()
                ? new Place(timeMs, 0)
                : new Place(last.levelMs(), last.index() + 1);
        Envelope envelope = Envelope.of(record);
        return new Entry(
            last,
            Objects.requireNonNullElse(record.key(), ""),
            envelope.receivedMs(),
            () -> envelope.kind().decode(connection, record.value(), record.headers()));
      }
    };
  }

  private boolean isInRange(Source source, @Nullable ConsumerRecord<String, byte[]> record) {
    return record != null && record.offset() < source.end() && record.timestamp() < extent.toMs();
  }

  /**
   * Cuts the history into parts with equally many records on its busiest partition. It reads one
   * record for each.
   *
   * @param wanted how many; by default one for each thousand cycles
   */
  public List<Slice> slices(OptionalInt wanted, List<Settings> variants) {
    PartitionCursor busiest = null;
    long first = 0;
    long count = 0;
    for (Source source : sources) {
      long start =
          source.isTopology()
              ? source.end()
              : source.cursor().seek(Instant.ofEpochMilli(extent.fromMs()));
      long size =
          Math.min(source.end(), source.cursor().seek(Instant.ofEpochMilli(extent.toMs()))) - start;
      if (size > count) {
        busiest = source.cursor();
        first = start;
        count = size;
      }
    }
    List<Slice> slices =
        new ArrayList<>(List.of(new Slice(0, extent.firstMs(), extent.fromMs(), Long.MAX_VALUE)));
    if (busiest == null) {
      return slices;
    }
    long cycleMs =
        variants.stream()
            .mapToLong(settings -> settings.millis(Setting.CYCLE_S))
            .max()
            .orElseThrow();
    long warmMs =
        Math.max(
            WARM_CYCLES * cycleMs,
            3
                * variants.stream()
                    .mapToLong(settings -> settings.millis(Setting.MAX_AGE_S))
                    .max()
                    .orElseThrow());
    Probe before = probe(busiest, first);
    long cycles = 2 * (probe(busiest, first + count / 2).timeMs() - before.timeMs()) / cycleMs;
    long parts =
        Math.min(
            count,
            wanted.orElse(
                (int) Math.max(MIN_SLICES, Math.min(MAX_SLICES, cycles / CYCLES_PER_SLICE))));
    for (int part = 1; part < parts; part++) {
      Probe cut = probe(busiest, first + count * part / parts);
      if (cut.levelMs() > Math.max(before.levelMs(), extent.fromMs())
          && cut.levelMs() < extent.toMs()) {
        // The log's time may run much slower than the grid's, as when a history was loaded in one
        // go.
        double share =
            before.timeMs() > 0 && cut.timeMs() > before.timeMs()
                ? (double) warmMs / (cut.timeMs() - before.timeMs())
                : 1;
        Slice last = slices.remove(slices.size() - 1);
        slices.add(new Slice(last.index(), last.warmMs(), last.startMs(), cut.levelMs()));
        slices.add(
            new Slice(
                last.index() + 1,
                Math.max(
                    extent.firstMs(),
                    cut.levelMs() - (long) Math.ceil(share * (cut.levelMs() - before.levelMs()))),
                cut.levelMs(),
                Long.MAX_VALUE));
        before = cut;
      }
    }
    return slices;
  }

  private Probe probe(PartitionCursor cursor, long offset) {
    cursor.seek(offset);
    ConsumerRecord<String, byte[]> record = cursor.peek();
    if (record == null) {
      return new Probe(0, 0);
    }
    try {
      return new Probe(
          record.timestamp(),
          ((Input.Readings)
                  Envelope.Kind.MEASUREMENT.decode(connection, record.value(), record.headers()))
              .latestMs());
    } catch (UndecodableException e) {
      return new Probe(record.timestamp(), 0);
    }
  }

  @Override
  public void close() {
    sources.forEach(source -> source.cursor().close());
  }
}
