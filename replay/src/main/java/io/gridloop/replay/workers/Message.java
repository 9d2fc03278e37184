package io.gridloop.replay.workers;

import io.gridloop.job.Failure;
import io.gridloop.streams.records.Publisher;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A record of a job's task or result topic, keyed by its worker. Long contents come in parts. */
@SuppressWarnings("ArrayRecordComponent") // It is only passed on, never compared.
record Message(Kind kind, byte[] content) {
  static final int PART_BYTES = 500_000;

  /** Raise it when a task, a result or a controller's state changes its form. */
  private static final byte VERSION = 1;

  enum Kind {
    /** From a worker, twice a second. */
    ALIVE,
    PART,
    LAST_PART,
    /** To a worker that was silent for too long. */
    GIVEN_UP
  }

  static Message of(ConsumerRecord<String, byte[]> record) {
    byte[] value = record.value();
    if (value == null
        || value.length < 2
        || value[0] != VERSION
        || value[1] < 0
        || value[1] >= Kind.values().length) {
      throw new Failure("a replay's leader and its workers must be of the same release");
    }
    return new Message(Kind.values()[value[1]], Arrays.copyOfRange(value, 2, value.length));
  }

  @SuppressWarnings("EnumOrdinal") // VERSION covers the order.
  void send(Publisher publisher, String topic, String worker) {
    publisher.send(
        new ProducerRecord<>(
            topic,
            worker,
            ByteBuffer.allocate(2 + content.length)
                .put(VERSION)
                .put((byte) kind.ordinal())
                .put(content)
                .array()));
  }

  static void sendInParts(InputStream content, Publisher publisher, String topic, String worker)
      throws IOException {
    for (boolean last = false; !last; ) {
      byte[] part = content.readNBytes(PART_BYTES);
      last = part.length < PART_BYTES;
      new Message(last ? Kind.LAST_PART : Kind.PART, part).send(publisher, topic, worker);
    }
    publisher.flush();
  }
}
