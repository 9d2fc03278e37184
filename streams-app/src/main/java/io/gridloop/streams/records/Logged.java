package io.gridloop.streams.records;

import org.apache.kafka.streams.processor.api.Record;

/** An input record, with its place in the log. */
public record Logged(Record<byte[], byte[]> record, String topic, int partition, long offset) {
  public Envelope envelope() {
    return Envelope.of(topic, partition, offset, record.timestamp(), record.headers());
  }
}
