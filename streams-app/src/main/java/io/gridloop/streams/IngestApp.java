package io.gridloop.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.job.Warnings;
import io.gridloop.scada.messages.SampleReader;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.Pulse;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.OutputRecords;
import io.gridloop.streams.records.Relayed;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Streams stage from a topic of JSON tag samples to the measurement topic. It keeps no state.
 */
public final class IngestApp {

  private static final Logger LOG = LoggerFactory.getLogger(IngestApp.class);
  private static final int MAX_LISTED_TAGS = 1000;
  private static final int MAX_LOGGED_TAGS = 20;

  private final Connection connection;
  private final String topic;
  private final SampleReader reader;
  private final Duration maxDelay;
  private final Warnings warnings = new Warnings(LOG::warn);
  private final Metrics metrics;
  private final Pulse pulse = new Pulse();
  private final Map<String, Long> unmapped = new TreeMap<>();

  /** Samples that are older than {@code maxDelay} and a cycle are decided on without commands. */
  public IngestApp(
      Connection connection,
      String topic,
      SampleReader reader,
      Duration maxDelay,
      Metrics metrics) {
    this.topic = topic;
    this.connection = connection;
    this.reader = reader;
    this.maxDelay = maxDelay;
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
            pulse);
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

  private final class Mapper extends ContextualProcessor<byte[], byte[], byte[], byte[]> {

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
      super.init(context);
      context.schedule(
          Duration.ofSeconds(1), PunctuationType.WALL_CLOCK_TIME, nowMs -> pulse.beat(this));
    }

    @Override
    public void close() {
      pulse.forget(this);
    }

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
                // The sample topic's timestamps may be a gateway's, so they get the same allowance.
                Header age =
                    Relayed.age(
                        measurement,
                        record.timestamp() > 0
                            ? record.timestamp() + maxDelay.toMillis()
                            : Long.MAX_VALUE,
                        maxDelay);
                for (Measurement part : Relayed.parts(measurement)) {
                  forward(
                      "measurements",
                      origin.gridId().getBytes(UTF_8),
                      connection.serde(Measurement.class).encode(topics.measurements(), part),
                      age);
                }
              });
      RecordMetadata place = context().recordMetadata().orElseThrow();
      content
          .faults()
          .forEach(
              (cause, details) -> {
                metrics.rejected(cause, details.size());
                warnings.warn(
                    cause,
                    "Rejected offset "
                        + place.offset()
                        + " of "
                        + place.topic()
                        + " as "
                        + cause
                        + ": "
                        + details.get(0));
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
                    reader.gridId().getBytes(UTF_8),
                    connection.serde(RejectedRecord.class).encode(topics.rejected(), rejected));
              });
    }

    private void forward(String sink, byte[] key, byte[] value, Header... headers) {
      context()
          .forward(
              new Record<>(key, value, context().currentSystemTimeMs(), new RecordHeaders(headers)),
              sink);
    }
  }
}
