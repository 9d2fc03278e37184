package io.gridloop.replay.slices;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Settings;
import io.gridloop.grid.InputException;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.streams.ControllerApp;
import io.gridloop.streams.client.ClusterException;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.processing.Pace;
import io.gridloop.streams.records.Input;
import io.gridloop.streams.records.Publisher;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * One replay job: history goes into scratch topics in slices, and workers decide on them.
 *
 * <p>A <em>lane</em> is one grid under one set of settings. The job's topics have their own prefix,
 * its workers their own consumer group, and their topology has no command sink.
 */
public final class Replay implements AutoCloseable {
  private static final String INFIX = "-replay-";
  private static final int ADMIN_TIMEOUT_MS = 30_000;
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  /** One grid under the settings at one position of the job's list. */
  public record Lane(String gridId, int variant) {}

  /** Where a decision belongs. Within a slice, decisions come in order. */
  public record Slice(Lane lane, int index) {}

  private final Connection job;
  private final List<Settings> variants;
  private final int slices;
  private final int partitions;
  private final Publisher publisher;
  private final Map<String, List<SliceFeeder>> feeders = new LinkedHashMap<>();
  private final Map<String, Slice> slicesByKey = new HashMap<>();
  private int lanes;
  private Map<TopicPartition, Long> ends = Map.of();

  /** Creates the job's topics. Throws {@link InputException} if a job of that name exists. */
  public Replay(Connection live, String name, List<Settings> variants, int slices, int partitions) {
    if (jobs(live).contains(name)) {
      throw new InputException(
          "a replay called '"
              + name
              + "' is running, or was killed; choose another --job, or delete the topics "
              + connect(live, name).topics().prefix()
              + ".*");
    }
    job = connect(live, name);
    this.variants = variants;
    this.slices = slices;
    this.partitions = partitions;
    TopicSetup.ensure(job, partitions);
    publisher =
        new Publisher(
            job,
            Map.of(
                ProducerConfig.LINGER_MS_CONFIG,
                100,
                ProducerConfig.BATCH_SIZE_CONFIG,
                450_000,
                ProducerConfig.BUFFER_MEMORY_CONFIG,
                4L << 20));
  }

  /** A job's own deployment, beside a live one. */
  public static Connection connect(Connection live, String name) {
    if (!name.matches("[A-Za-z0-9_-]{1,40}")) {
      throw new InputException("a job's name has 1 to 40 letters, digits, '_' or '-'");
    }
    return live.withTopics(new Topics(live.topics().prefix() + INFIX + name));
  }

  /** The jobs that have all their topics. */
  public static List<String> jobs(Connection live) {
    Pattern last =
        Pattern.compile(
            Pattern.quote(live.topics().prefix() + INFIX) + "([\\w-]{1,40})\\.rejected");
    Set<String> topics = live.withAdmin(admin -> admin.listTopics().names().get());
    return topics.stream()
        .map(last::matcher)
        .filter(Matcher::matches)
        .map(found -> found.group(1))
        .filter(name -> topics.containsAll(connect(live, name).topics().inputs()))
        .sorted()
        .toList();
  }

  /** Joins a job's consumer group. The slices bring their own settings. */
  public static StreamsRunner work(Connection job, int threads, Path stateFolder, Metrics metrics) {
    int partitions = TopicReader.partitionsOf(job, List.of(job.topics().rerouted())).size();
    return ControllerApp.start(
        job,
        new ControllerApp.Options(
            Settings.DEFAULTS, Mode.ADVISORY, Pace.REPLAY, partitions, threads, stateFolder),
        metrics);
  }

  public Connection connection() {
    return job;
  }

  /**
   * Takes a record from before the range: it sets the topology and the held values, and yields no
   * decision.
   */
  public void prime(String gridId, Input input, long receivedMs) {
    feedersOf(gridId, input).forEach(feeder -> feeder.prime(input, receivedMs));
  }

  /**
   * Takes a grid's next record.
   *
   * @param progress how far through the history it stands, from 0 to 1
   */
  public void feed(String gridId, SpecificRecord input, long receivedMs, double progress) {
    feed(
        gridId,
        Input.of(input),
        () -> SliceFeeder.Payload.of(job, input, receivedMs),
        receivedMs,
        progress);
  }

  public void feed(
      String gridId,
      Input input,
      Supplier<SliceFeeder.Payload> original,
      long receivedMs,
      double progress) {
    for (SliceFeeder feeder : feedersOf(gridId, input)) {
      feeder.feed(input, original, receivedMs, progress);
    }
  }

  private void send(String key, SliceFeeder.Payload payload) {
    publisher.send(
        new ProducerRecord<>(
            job.topics().rerouted(), null, key, payload.value(), payload.headers()));
  }

  /** A grid gets its lanes with its first topology record. */
  private List<SliceFeeder> feedersOf(String gridId, Input input) {
    if (!(input instanceof Input.Topology)) {
      return feeders.getOrDefault(gridId, List.of());
    }
    return feeders.computeIfAbsent(
        gridId,
        id ->
            IntStream.range(0, variants.size())
                .mapToObj(
                    variant -> {
                      int firstPartition = lanes++ * slices;
                      return new SliceFeeder(
                          this::send,
                          variants.get(variant),
                          slices,
                          index ->
                              newKey(
                                  new Slice(new Lane(id, variant), index),
                                  (firstPartition + index % slices) % partitions));
                    })
                .toList());
  }

  /** A key that the default partitioner puts on the wanted partition. */
  private String newKey(Slice slice, int partition) {
    String key =
        IntStream.iterate(0, n -> n + 1)
            .mapToObj(n -> "slice-" + slicesByKey.size() + "-" + n)
            .filter(candidate -> Connection.homePartition(candidate, partitions) == partition)
            .findFirst()
            .orElseThrow();
    slicesByKey.put(key, slice);
    return key;
  }

  /** Ends the input, and returns how many decisions there will be. */
  public long finish() {
    long total =
        feeders.values().stream().flatMap(List::stream).mapToLong(SliceFeeder::finish).sum();
    ends = publisher.flush();
    return total;
  }

  /**
   * Waits for the workers to finish, and passes on each of so many decisions, still encoded.
   *
   * @param watcher is often told how many there have been, and may throw to end the wait
   */
  public void collect(long total, BiConsumer<Slice, byte[]> action, LongConsumer watcher) {
    long done = 0;
    long progressedNs = System.nanoTime();
    try (TopicReader decisions = new TopicReader(job, List.of(job.topics().decisions()));
        Admin admin = job.admin(ADMIN_TIMEOUT_MS)) {
      // Refusals can come after the last decision.
      while (done < total || !ControllerApp.hasCommitted(job, admin, ends)) {
        for (ConsumerRecord<String, byte[]> record : decisions.poll(Duration.ofMillis(100))) {
          action.accept(requireNonNull(slicesByKey.get(record.key())), record.value());
          done++;
          progressedNs = System.nanoTime();
        }
        watcher.accept(done);
        if (System.nanoTime() - progressedNs > PATIENCE.toNanos()) {
          throw new ClusterException(
              "no worker has decided anything for " + PATIENCE.toMinutes() + " minutes");
        }
      }
    }
  }

  /** Reads what the workers refused. */
  public void readRejected(BiConsumer<Lane, RejectedRecord> action) {
    try (TopicReader rejected = new TopicReader(job, List.of(job.topics().rejected()))) {
      rejected.readToEnd(
          record ->
              action.accept(
                  requireNonNull(slicesByKey.get(record.key())).lane(),
                  job.serde(RejectedRecord.class).decode(record.value(), record.headers())));
    }
  }

  /** Deletes the job's topics, which also ends its workers. */
  @Override
  public void close() {
    feeders.values().forEach(lane -> lane.forEach(SliceFeeder::close));
    publisher.close();
    TopicSetup.delete(job);
  }
}
