package io.gridloop.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.scada.SampleReader;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.OutputRecords;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Streams stage from a topic of JSON tag samples to the measurement topic. It keeps no state.
 */
public final class IngestApp {
  private static final int READINGS_PER_RECORD = 1000;
  private static final Logger LOG = LoggerFactory.getLogger(IngestApp.class);
  private static final int MAX_LISTED_TAGS = 1000;
  private static final int MAX_LOGGED_TAGS = 20;

  private final Connection connection;
  private final String topic;
  private final SampleReader.Options options;
  private final Metrics metrics;
  private final Map<String, Long> unmapped = new TreeMap<>();

  public IngestApp(
      Connection connection, String topic, SampleReader.Options options, Metrics metrics) {
    this.topic = topic;
    this.connection = connection;
    this.options = options;
    this.metrics = metrics;
  }

  /** Instances that read one topic share its partitions. */
  public StreamsRunner start(int threads, Path stateFolder) {
    StreamsRunner runner =
        new StreamsRunner(
            connection,
            topology(),
            connection.topics().prefix() + ".ingest." + topic,
            stateFolder,
            Map.of(StreamsConfig.NUM_STREAM_THREADS_CONFIG, threads),
            new AtomicBoolean());
    metrics.watch(runner);
    return runner;
  }

  Topology topology() {
    Topics topics = connection.topics();
    connection.serde(Measurement.class).register(topics.measurements());
    connection.serde(RejectedRecord.class).register(topics.rejected());
    TimestampExtractor logTime = (record, partitionTime) -> Math.max(0, record.timestamp());
    return new Topology()
        .addSource(logTime, "samples", topic)
        .addProcessor("map", Mapper::new, "samples")
        .addSink("measurements", topics.measurements(), "map")
        .addSink("rejected", topics.rejected(), "map");
  }

  /** The first tags that the map does not have, each with its count of samples, a line each. */
  public synchronized String unmappedTags() {
    return unmapped.entrySet().stream()
        .map(entry -> entry.getValue() + "\t" + entry.getKey() + "\n")
        .collect(Collectors.joining());
  }

  private synchronized void noteUnmapped(String tag) {
    metrics.unmapped();
    String shown = tag.substring(0, Math.min(tag.length(), 200)).replaceAll("\\p{Cntrl}", "?");
    if ((unmapped.containsKey(shown) || unmapped.size() < MAX_LISTED_TAGS)
        && unmapped.merge(shown, 1L, Long::sum) == 1
        && unmapped.size() <= MAX_LOGGED_TAGS) {
      LOG.warn("The tag map does not have the tag '{}'", shown);
    }
  }

  /** Parts that fit a broker's default limit. The heartbeat comes last, after what it confirms. */
  static List<Measurement> parts(Measurement whole) {
    List<Reading> readings = whole.getReadings();
    List<Measurement> parts = new ArrayList<>();
    for (int from = 0; from == 0 || from < readings.size(); from += READINGS_PER_RECORD) {
      int to = Math.min(readings.size(), from + READINGS_PER_RECORD);
      parts.add(
          new Measurement(
              whole.getSource(),
              readings.subList(from, to),
              to == readings.size() ? whole.getHeartbeat() : null,
              whole.getFormatVersion()));
    }
    return parts;
  }

  private final class Mapper extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    private final SampleReader reader = new SampleReader(options);

    @Override
    public void process(Record<byte[], byte[]> record) {
      Topics topics = connection.topics();
      SampleReader.Content content = reader.read(record.key(), record.value());
      content.unmappedTags().forEach(IngestApp.this::noteUnmapped);
      content
          .measurements()
          .forEach(
              (origin, measurement) -> {
                metrics.read(measurement.getReadings().size());
                for (Measurement part : parts(measurement)) {
                  forward(
                      "measurements",
                      origin.gridId().getBytes(UTF_8),
                      connection.serde(Measurement.class).encode(topics.measurements(), part));
                }
              });
      RecordMetadata place = context().recordMetadata().orElseThrow();
      content
          .faults()
          .forEach(
              (cause, details) -> {
                metrics.rejected(cause, details.size());
                RejectedRecord rejected =
                    OutputRecords.rejection(
                        cause,
                        details.get(0),
                        details.size(),
                        new Envelope(
                            Envelope.Kind.UNKNOWN,
                            place.topic(),
                            place.partition(),
                            place.offset(),
                            0),
                        record.value());
                forward(
                    "rejected",
                    options.gridId().getBytes(UTF_8),
                    connection.serde(RejectedRecord.class).encode(topics.rejected(), rejected));
              });
    }

    private void forward(String sink, byte[] key, byte[] value) {
      context().forward(new Record<>(key, value, context().currentSystemTimeMs()), sink);
    }
  }
}
