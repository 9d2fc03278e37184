package io.gridloop.replay;

import static io.gridloop.streams.testing.Records.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.control.Settings;
import io.gridloop.replay.slices.Replay;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.Publisher;
import io.gridloop.streams.testing.Records;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("integration")
class TopicHistoryTest {
  @TempDir static Path folder;
  private static LocalCluster cluster;

  @BeforeAll
  static void start() {
    cluster = new LocalCluster(folder.resolve("cluster"), LocalCluster.Options.DEFAULT);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @Test
  void aRecordStampedBeforeTheRangeThatComesWithinItIsReplayedLikeItsNeighbours() {
    Connection live = deployment("backwards");
    Instant from = Instant.now();
    try (Publisher publisher = new Publisher(live)) {
      send(publisher, live, Records.model(START), from.minusSeconds(60));
      for (int scan = 0; scan < 5; scan++) {
        Instant stamp = scan == 2 ? from.minusSeconds(1) : from.plusSeconds(scan);
        Records.scan(START.plusSeconds(4L * scan))
            .forEach(record -> send(publisher, live, record, stamp));
      }
      publisher.flush();
    }
    List<Decision> decisions = new ArrayList<>();
    try (Replay replay = new Replay(live, "job", List.of(Settings.DEFAULTS), 1, 1);
        StreamsRunner worker = work(replay)) {
      new TopicHistory(live, from, from.plusSeconds(60), Duration.ofSeconds(30), Optional.empty())
          .feed(replay, progress -> {});
      replay.collect(
          replay.finish(),
          (slice, bytes) ->
              decisions.add(replay.connection().serde(Decision.class).decode(bytes, null)),
          done -> worker.requireAlive());
    }
    assertThat(decisions)
        .extracting(decision -> Duration.between(START, decision.getWindowStart()).toSeconds())
        .containsExactly(0L, 4L, 8L, 12L, 16L);
  }

  @Test
  void whatIsRefusedAfterTheLastDecisionIsWaitedFor() {
    List<StreamsRunner> workers = new ArrayList<>();
    List<RejectionCause> causes = new ArrayList<>();
    try (Replay replay =
        new Replay(deployment("refusals"), "job", List.of(Settings.DEFAULTS), 1, 1)) {
      replay.feed("g", Records.model(START), START.toEpochMilli(), 0);
      Records.scan(START).forEach(record -> replay.feed("g", record, START.toEpochMilli(), 0));
      replay.feed(
          "g", Records.of("bus-99", START, Map.of(Quantity.V_PU, 1.0)), START.toEpochMilli(), 1);
      replay.finish();
      // No decision is awaited, and the worker starts only once the leader is waiting.
      replay.collect(
          0,
          (slice, bytes) -> {},
          done -> {
            if (workers.isEmpty()) {
              workers.add(work(replay));
            }
          });
      replay.readRejected((lane, record) -> causes.add(record.getCause()));
      workers.forEach(StreamsRunner::close);
    }
    assertThat(causes).containsExactly(RejectionCause.UNKNOWN_ELEMENT);
  }

  private static Connection deployment(String prefix) {
    Connection live =
        new Connection(
            cluster.bootstrapServers(),
            Map.of(),
            new RegistryClient(cluster.registryUrl()),
            new Topics(prefix));
    // Made beforehand, as users may, so that they keep their producers' timestamps.
    List<NewTopic> topics =
        Stream.of(live.topics().topology(), live.topics().measurements())
            .map(name -> new NewTopic(name, 1, (short) 1))
            .toList();
    live.withAdmin(admin -> admin.createTopics(topics).all().get());
    TopicSetup.ensure(live, 1);
    return live;
  }

  private static StreamsRunner work(Replay replay) {
    return Replay.work(
        replay.connection(),
        1,
        folder.resolve(replay.connection().topics().prefix()),
        new Metrics());
  }

  private static void send(
      Publisher publisher, Connection live, SpecificRecord record, Instant stamp) {
    Envelope.Kind kind = Envelope.Kind.of(record);
    publisher.send(
        new ProducerRecord<>(
            kind.topic(live.topics()), null, stamp.toEpochMilli(), "g", kind.encode(live, record)));
  }
}
