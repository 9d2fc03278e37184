package io.gridloop.streams.processing;

import io.gridloop.streams.records.Logged;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Hands Streams each run of a grid's records that share a timestamp as one record.
 *
 * <p>To keep its inputs in time order, Streams looks at every empty one before each record, which
 * costs more than taking in the record's readings. It orders by timestamps alone, so a bundle
 * changes no order. A bundle has its first record's offset, which is what Streams commits while it
 * is queued.
 */
public final class Bundles implements ConsumerInterceptor<byte[], byte[]> {
  private static final int MAX_RECORDS = 128;
  private static final int MAX_BYTES = 1 << 16;

  /** No header from the wire is of this class, so no producer can forge a bundle. */
  private record Contents(List<ConsumerRecord<byte[], byte[]>> records) implements Header {
    @Override
    public String key() {
      return "gridloop.bundle";
    }

    @Override
    public byte[] value() {
      return new byte[0];
    }
  }

  /** The records of a bundle; empty for any other record. */
  static List<Logged> open(Record<byte[], byte[]> record) {
    if (!(record.headers().lastHeader("gridloop.bundle") instanceof Contents contents)) {
      return List.of();
    }
    List<Logged> all = new ArrayList<>(contents.records().size());
    for (ConsumerRecord<byte[], byte[]> each : contents.records()) {
      all.add(
          new Logged(
              new Record<>(each.key(), each.value(), record.timestamp(), each.headers()),
              each.topic(),
              each.partition(),
              each.offset()));
    }
    return all;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> polled) {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> bundled = new HashMap<>();
    polled
        .partitions()
        .forEach(partition -> bundled.put(partition, bundle(polled.records(partition))));
    return new ConsumerRecords<>(bundled, polled.nextOffsets());
  }

  private static List<ConsumerRecord<byte[], byte[]>> bundle(
      List<ConsumerRecord<byte[], byte[]>> records) {
    List<ConsumerRecord<byte[], byte[]>> bundles = new ArrayList<>();
    for (int from = 0, to = 1; from < records.size(); from = to++) {
      ConsumerRecord<byte[], byte[]> first = records.get(from);
      int bytes = first.serializedValueSize();
      while (to < records.size()
          && to - from < MAX_RECORDS
          && bytes < MAX_BYTES
          && records.get(to).timestamp() == first.timestamp()
          && Arrays.equals(records.get(to).key(), first.key())) {
        bytes += records.get(to++).serializedValueSize();
      }
      bundles.add(
          to == from + 1
              ? first
              : new ConsumerRecord<>(
                  first.topic(),
                  first.partition(),
                  first.offset(),
                  first.timestamp(),
                  first.timestampType(),
                  first.serializedKeySize(),
                  bytes,
                  first.key(),
                  first.value(),
                  new RecordHeaders(
                      new Header[] {new Contents(List.copyOf(records.subList(from, to)))}),
                  first.leaderEpoch()));
    }
    return bundles;
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void configure(Map<String, ?> config) {}

  @Override
  public void close() {}
}
