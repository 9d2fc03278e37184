package io.gridloop.replay;

import static io.gridloop.streams.testing.Records.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.control.Settings;
import io.gridloop.job.Stop;
import io.gridloop.job.Terminal;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.Publisher;
import io.gridloop.streams.testing.Records;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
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
class ReplayLeaderTest {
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
  void aRecordStampedBeforeTheRangeThatComesWithinItIsReplayedLikeItsNeighbours()
      throws IOException {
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
    replay(live, from);
    assertThat(SharedData.rows(folder.resolve("out/cycles.csv")))
        .extracting(row -> Duration.between(START, Instant.parse(row.get(0))).toSeconds())
        .containsExactly(0L, 4L, 8L, 12L, 16L);
  }

  @Test
  void whatIsRefusedAfterTheLastDecisionIsReported() {
    Connection live = deployment("refusals");
    Instant from = Instant.now();
    try (Publisher publisher = new Publisher(live)) {
      send(publisher, live, Records.model(START), from);
      Records.scan(START).forEach(record -> send(publisher, live, record, from.plusSeconds(1)));
      send(
          publisher,
          live,
          Records.of("bus-99", START, Map.of(Quantity.V_PU, 1.0)),
          from.plusSeconds(2));
      publisher.flush();
    }
    assertThat(replay(live, from)).contains("1 readings were refused (unknown element)");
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

  private static String replay(Connection live, Instant from) {
    StringWriter printed = new StringWriter();
    Terminal terminal =
        new Terminal(
            new PrintWriter(printed, true),
            new PrintWriter(Writer.nullWriter()),
            Map.of(),
            new Stop(),
            false);
    new ReplayLeader(
            terminal,
            live,
            false,
            "job",
            List.of(Settings.DEFAULTS),
            OptionalInt.of(5),
            2,
            folder.resolve("out"))
        .lead(from, from.plusSeconds(60), Duration.ofSeconds(30), List.of("g"));
    return printed.toString();
  }

  private static void send(
      Publisher publisher, Connection live, SpecificRecord record, Instant stamp) {
    Envelope.Kind kind = Envelope.Kind.of(record);
    publisher.send(
        new ProducerRecord<>(
            kind.topic(live.topics()), null, stamp.toEpochMilli(), "g", kind.encode(live, record)));
  }
}
