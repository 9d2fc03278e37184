package io.gridloop.streams.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.grid.InputException;
import io.gridloop.streams.client.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Writes a grid's input records to their topics. */
public final class Publisher implements AutoCloseable {
  private final Connection connection;
  private final KafkaProducer<String, byte[]> producer;
  private final Map<TopicPartition, Long> ends = new ConcurrentHashMap<>();
  private final AtomicReference<Exception> failure = new AtomicReference<>();

  public Publisher(Connection connection) {
    this(
        connection,
        Map.of(ProducerConfig.LINGER_MS_CONFIG, 2, ProducerConfig.BATCH_SIZE_CONFIG, 1 << 17));
  }

  public Publisher(Connection connection, Map<String, Object> producerDefaults) {
    this.connection = connection;
    producer = connection.producer(producerDefaults);
  }

  /** Sends a measurement, a topology change or a mode change, without waiting. */
  public void send(String gridId, SpecificRecord record) {
    send(gridId, record, List.of());
  }

  /**
   * As if the record had reached the log at the given time, for runs that are faster than real
   * time.
   */
  public void send(String gridId, SpecificRecord record, Instant received) {
    send(gridId, record, List.of(Envelope.received(received.toEpochMilli())));
  }

  public void send(String gridId, SpecificRecord record, List<Header> headers) {
    Envelope.Kind kind = Envelope.Kind.of(record);
    String topic = kind.topic(connection.topics());
    send(new ProducerRecord<>(topic, null, gridId, kind.encode(connection, record), headers));
  }

  /** Throws at once if the producer has already failed. Otherwise {@link #flush} tells. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void send(ProducerRecord<String, byte[]> record) {
    try {
      producer.send(record, this::acknowledge);
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      throw connection.explain(e);
    }
  }

  private void acknowledge(RecordMetadata written, @Nullable Exception error) {
    if (error == null) {
      ends.merge(
          new TopicPartition(written.topic(), written.partition()),
          written.offset() + 1,
          Math::max);
    } else {
      failure.compareAndSet(null, error);
    }
  }

  /** Waits until all is written, and returns the offsets after it. Throws if anything was not. */
  public Map<TopicPartition, Long> flush() {
    producer.flush();
    Exception error = failure.getAndSet(null);
    if (error != null) {
      throw connection.explain(error);
    }
    return Map.copyOf(ends);
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
  }

  /** Throws if the controller would refuse records with this key. */
  public static void checkGridId(String gridId) {
    if (gridId.isEmpty() || gridId.getBytes(UTF_8).length > Envelope.MAX_KEY_BYTES) {
      throw new InputException("a grid id has 1 to " + Envelope.MAX_KEY_BYTES + " bytes");
    }
  }
}
