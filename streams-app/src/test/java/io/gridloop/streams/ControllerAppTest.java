package io.gridloop.streams;

import static io.gridloop.streams.testing.Records.START;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.control.Settings;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.schemas.avro.WindowClosure;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.Pulse;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.monitoring.StatusServer;
import io.gridloop.streams.processing.Pace;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.Publisher;
import io.gridloop.streams.store.ChangelogTopic;
import io.gridloop.streams.testing.Records;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The live application on a real broker. */
@Tag("integration")
class ControllerAppTest {
  private static final int PARTITIONS = 4;

  @TempDir static Path folder;
  private static LocalCluster cluster;

  @BeforeAll
  static void startCluster() {
    cluster = new LocalCluster(folder.resolve("cluster"), LocalCluster.Options.DEFAULT);
    org.awaitility.Awaitility.setDefaultTimeout(Duration.ofSeconds(90));
  }

  @AfterAll
  static void stopCluster() {
    cluster.close();
  }

  private static Connection deploy(String prefix, String registryUrl) {
    Connection connection =
        new Connection(
            cluster.bootstrapServers(),
            Map.of(),
            new RegistryClient(registryUrl),
            new Topics(prefix));
    TopicSetup.ensure(connection, PARTITIONS);
    return connection;
  }

  private static StreamsRunner start(Connection connection, Settings settings, Metrics metrics) {
    return ControllerApp.start(
        connection,
        new ControllerApp.Options(
            settings, Mode.CLOSED_LOOP, Pace.LIVE, PARTITIONS, 1, folder.resolve("state")),
        metrics);
  }

  private static <T extends SpecificRecord> List<T> read(
      Connection connection, String topic, Class<T> type) {
    List<T> records = new ArrayList<>();
    try (TopicReader reader = new TopicReader(connection, List.of(topic))) {
      reader.readToEnd(
          record -> records.add(connection.serde(type).decode(record.value(), record.headers())));
    }
    return records;
  }

  private static List<Decision> decisions(Connection connection) {
    return read(connection, connection.topics().decisions(), Decision.class);
  }

  private static void publish(
      Connection connection, String gridId, List<? extends SpecificRecord> records) {
    try (Publisher publisher = new Publisher(connection);
        Admin admin = connection.admin(30_000)) {
      records.forEach(record -> publisher.send(gridId, record));
      Map<TopicPartition, Long> ends = publisher.flush();
      await().until(() -> ControllerApp.hasCommitted(connection, admin, ends));
    }
  }

  private static int crc32Partition(String key) {
    CRC32 crc = new CRC32();
    crc.update(key.getBytes(UTF_8));
    return (int) (crc.getValue() % PARTITIONS);
  }

  @Test
  void aRecordTooLargeToRerouteIsRejectedAndBlocksNothing() {
    Connection connection = deploy("huge", cluster.registryUrl());
    Map<String, Object> compressing =
        Map.of(
            "bootstrap.servers",
            cluster.bootstrapServers(),
            "compression.type",
            "gzip",
            "max.request.size",
            4 << 20);
    try (StreamsRunner app = start(connection, Settings.DEFAULTS, new Metrics());
        KafkaProducer<String, byte[]> foreign =
            new KafkaProducer<>(compressing, new StringSerializer(), new ByteArraySerializer())) {
      int elsewhere = (Connection.homePartition("g", PARTITIONS) + 1) % PARTITIONS;
      var unused =
          foreign.send(
              new ProducerRecord<>(
                  connection.topics().measurements(), elsewhere, "g", new byte[2 << 20]));
      await()
          .untilAsserted(
              () ->
                  assertThat(read(connection, connection.topics().rejected(), RejectedRecord.class))
                      .extracting(RejectedRecord::getCause)
                      .containsExactly(RejectionCause.OVER_LIMIT));
      app.requireAlive();
    }
  }

  @Test
  void recordsThatCrc32PutElsewhereReachTheirGridAndTheAuditAgrees() {
    Connection connection = deploy("crc", cluster.registryUrl());
    String gridId =
        IntStream.range(0, 99)
            .mapToObj(i -> "g" + i)
            .filter(id -> crc32Partition(id) != Connection.homePartition(id, PARTITIONS))
            .findFirst()
            .orElseThrow();
    try (StreamsRunner app = start(connection, Settings.DEFAULTS, new Metrics());
        Publisher foreign = new Publisher(connection)) {
      publish(connection, gridId, List.of(Records.model(START)));
      BiConsumer<Integer, byte[]> send =
          (partition, value) ->
              foreign.send(
                  new ProducerRecord<>(
                      connection.topics().measurements(), partition, gridId, value));
      send.accept(crc32Partition(gridId), new byte[] {7});
      List<Measurement> scan = Records.scan(START);
      IntStream.range(0, scan.size())
          .forEach(
              i ->
                  send.accept(
                      i % 3 == 0
                          ? Connection.homePartition(gridId, PARTITIONS)
                          : crc32Partition(gridId),
                      Envelope.Kind.MEASUREMENT.encode(connection, scan.get(i))));
      await().until(() -> !decisions(connection).isEmpty());
      app.requireAlive();
    }
    assertThat(decisions(connection).get(0).getCoverage()).isEqualTo(1);
    assertThat(read(connection, connection.topics().rejected(), RejectedRecord.class))
        .extracting(
            RejectedRecord::getTopic, RejectedRecord::getPartition, RejectedRecord::getOffset)
        .containsExactly(tuple(connection.topics().measurements(), crc32Partition(gridId), 0L));
    assertThat(Audit.run(connection, gridId))
        .satisfies(report -> assertThat(report.same()).isPositive())
        .extracting(Audit.Report::different)
        .isEqualTo(0L);
  }

  @Test
  void theAuditFollowsTheWatchdogAndNewSettingsAndFindsAForgery() {
    Connection connection = deploy("audit", cluster.registryUrl());
    Settings quick = Settings.DEFAULTS.with("cycle_s", "0.5").with("max_age_s", "1.5");
    try (StreamsRunner app = start(connection, quick, new Metrics())) {
      publish(connection, "g", List.of(Records.model(START)));
      publish(
          connection,
          "g",
          Stream.concat(
                  Records.scan(START).stream(),
                  Records.scan(START.plusMillis(500)).stream().skip(1))
              .toList());
      await()
          .until(
              () ->
                  decisions(connection).stream()
                      .anyMatch(decision -> decision.getState() == GridState.STALE));
      app.requireAlive();
    }
    try (StreamsRunner app = start(connection, quick.with("law", "paper"), new Metrics())) {
      publish(connection, "g", Records.scan(START.plusSeconds(2)));
      await()
          .until(
              () ->
                  decisions(connection).stream()
                      .anyMatch(
                          decision ->
                              decision.getLaw().equals("paper")
                                  && decision.getState() == GridState.CORRECTING));
      app.requireAlive();
    }
    List<Decision> logged = decisions(connection);
    assertThat(logged)
        .extracting(Decision::getClosedBy)
        .startsWith(WindowClosure.COMPLETE, WindowClosure.WATCHDOG, WindowClosure.WATCHDOG);
    assertThat(Audit.run(connection, "g"))
        .isEqualTo(new Audit.Report(logged.size(), 0, 0, List.of()));

    Connection copy = deploy("forged", cluster.registryUrl());
    try (Publisher forger = new Publisher(copy)) {
      BiConsumer<String, Decision> write =
          (key, decision) ->
              forger.send(
                  new ProducerRecord<>(
                      copy.topics().decisions(),
                      key,
                      copy.serde(Decision.class).encode(copy.topics().decisions(), decision)));
      write.accept("g", logged.get(0));
      write.accept("g", Decision.newBuilder(logged.get(1)).setObjective(0).build());
      write.accept("g", logged.get(1));
      forger.flush();
    }
    assertThat(Audit.run(copy, "g").differences())
        .containsExactly(
            "2026-03-02T10:00:00.500Z: recomputing it gives other objective",
            "2026-03-02T10:00:00.500Z: this decision was logged twice");
  }

  @Test
  void theTransactionOfADeadInstanceIsAbortedLongBeforeTheBrokerWould() {
    Connection connection = deploy("fenced", cluster.registryUrl());
    String dead = ControllerApp.applicationId(connection.topics()) + "-" + UUID.randomUUID() + "-1";
    try (KafkaProducer<String, byte[]> zombie =
        connection.producer(Map.of("transactional.id", dead, "transaction.timeout.ms", 600_000))) {
      zombie.initTransactions();
      zombie.beginTransaction();
      IntStream.range(0, PARTITIONS)
          .forEach(
              partition ->
                  zombie
                      .send(
                          new ProducerRecord<>(
                              connection.topics().decisions(), partition, "g", new byte[1]))
                      .isDone());
      zombie.flush();
      try (StreamsRunner app = start(connection, Settings.DEFAULTS, new Metrics())) {
        publish(connection, "g", List.of(Records.model(START)));
        publish(connection, "g", Records.scan(START));
        await().until(() -> !decisions(connection).isEmpty());
        app.requireAlive();
      }
      assertThatThrownBy(zombie::commitTransaction).isInstanceOf(KafkaException.class);
    }
  }

  @Test
  void aTaskThatIsNoLongerRunFailsTheProbesAndShowsInTheMetrics() throws Exception {
    AtomicLong nowNs = new AtomicLong();
    Pulse pulse = new Pulse(nowNs::get);
    Metrics metrics = new Metrics();
    ControllerApp.Options options =
        new ControllerApp.Options(
            Settings.DEFAULTS, Mode.ADVISORY, Pace.LIVE, PARTITIONS, 1, folder.resolve("state"));
    try (StreamsRunner app =
            ControllerApp.start(deploy("stalled", cluster.registryUrl()), options, metrics, pulse);
        StatusServer status = new StatusServer("127.0.0.1", 0, metrics)) {
      status.watch(app);
      app.awaitRunning();
      Callable<Integer> live =
          () ->
              ((HttpURLConnection)
                      URI.create("http://127.0.0.1:" + status.port() + "/health/live")
                          .toURL()
                          .openConnection())
                  .getResponseCode();
      pulse.beat("stuck");
      nowNs.addAndGet(Duration.ofMinutes(1).toNanos());
      assertThat(live.call()).isEqualTo(503);
      assertThat(metrics.scrape()).contains("gridloop_stalled 1.0");
      pulse.forget("stuck");
      await().until(() -> live.call() == 200);
    }
  }

  @Test
  void aChangelogFromAnEarlierReleaseGetsSmallSegmentsUnlessItHasItsOwn() {
    Connection connection = deploy("segments", cluster.registryUrl());
    String changelog = ControllerApp.changelog(connection.topics());
    TopicSetup.ensureTopics(
        connection, List.of(changelog), PARTITIONS, Map.of("segment.ms", "123456"));
    ChangelogTopic.complete(connection, changelog);
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, changelog);
    await()
        .untilAsserted(
            () ->
                assertThat(
                        connection
                            .withAdmin(admin -> admin.describeConfigs(List.of(topic)).all().get())
                            .get(topic)
                            .entries())
                    .extracting(entry -> entry.name() + "=" + entry.value())
                    .contains("segment.bytes=4194304", "segment.ms=123456"));
  }

  @Test
  void topicsThatWouldLoseDataAreRefusedOrWarnedOf() {
    Connection connection =
        new Connection(
            cluster.bootstrapServers(),
            Map.of(),
            new RegistryClient(cluster.registryUrl()),
            new Topics("own"));
    TopicSetup.ensureTopics(connection, List.of("own.topology"), 2, Map.of());
    TopicSetup.Layout layout = TopicSetup.ensure(connection, 7);
    assertThat(layout.partitions()).isEqualTo(2);
    assertThat(layout.warnings())
        .singleElement()
        .asString()
        .startsWith("own.topology will lose old records");

    Connection uneven = connection.withTopics(new Topics("uneven"));
    TopicSetup.ensureTopics(uneven, List.of("uneven.measurements"), 2, Map.of());
    TopicSetup.ensureTopics(uneven, List.of("uneven.topology"), 3, Map.of());
    assertThatThrownBy(() -> TopicSetup.ensure(uneven, 2))
        .hasMessageContaining("uneven.topology has 3 partitions");
  }

  @Test
  void everyPartitionOfANewTopicTakesTheFirstWrite() {
    for (int i = 0; i < 3; i++) {
      Connection connection = deploy("fresh" + i, cluster.registryUrl());
      try (Publisher once =
          new Publisher(
              connection, Map.of("retries", 0, "enable.idempotence", false, "linger.ms", 0))) {
        List<String> topics =
            Stream.concat(
                    connection.topics().inputs().stream(), connection.topics().outputs().stream())
                .toList();
        topics.forEach(
            topic ->
                IntStream.range(0, PARTITIONS)
                    .forEach(
                        partition ->
                            once.send(new ProducerRecord<>(topic, partition, "g", new byte[1]))));
        assertThat(once.flush()).hasSize(topics.size() * PARTITIONS);
      }
    }
  }
}
