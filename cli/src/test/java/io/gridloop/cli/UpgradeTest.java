package io.gridloop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.control.Settings;
import io.gridloop.job.Stop;
import io.gridloop.lab.loop.LockStepCluster;
import io.gridloop.lab.loop.LockStepLink;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.streams.ControllerApp;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.records.Envelope;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The fixture is every topic and the registry's data, as commit 2c9e0fe left them when its
 * controller was stopped 24 s into the correction of five-bus-trip.yaml. Each line is a topic, and
 * then the timestamp, key, value and headers of a record.
 */
@Tag("integration")
class UpgradeTest {
  private static final int STOPPED_AT_S = 36;

  @TempDir Path folder;

  private static byte[] bytes(String base64) {
    return base64.equals("-") ? null : Base64.getDecoder().decode(base64);
  }

  private static void load(Connection connection, List<String> lines) {
    TopicSetup.ensure(connection, 1);
    TopicSetup.ensureTopics(
        connection,
        List.of(ControllerApp.changelog(connection.topics())),
        1,
        Map.of("cleanup.policy", "compact"));
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            Map.of(
                "bootstrap.servers",
                connection.withAdmin(admin -> admin.describeCluster().nodes().get()).stream()
                    .map(node -> node.host() + ":" + node.port())
                    .toList()),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      for (String line : lines) {
        List<String> cells = List.of(line.split(" ", -1));
        List<Header> headers =
            cells.stream()
                .skip(4)
                .map(
                    header ->
                        Envelope.header(
                            header.replaceFirst("=.*", ""), header.replaceFirst(".*=", "")))
                .toList();
        var unused =
            producer.send(
                new ProducerRecord<>(
                    cells.get(0),
                    0,
                    Long.valueOf(cells.get(1)),
                    bytes(cells.get(2)),
                    bytes(cells.get(3)),
                    headers));
      }
    }
    try (TopicReader inputs = new TopicReader(connection, connection.topics().inputs())) {
      Map<TopicPartition, OffsetAndMetadata> read =
          inputs.endOffsets().entrySet().stream()
              .collect(
                  Collectors.toMap(
                      Map.Entry::getKey, end -> new OffsetAndMetadata(end.getValue())));
      connection.withAdmin(
          admin ->
              admin
                  .alterConsumerGroupOffsets(ControllerApp.applicationId(connection.topics()), read)
                  .all()
                  .get());
    }
  }

  @Test
  void thisReleaseFinishesACorrectionThatTheLastOneBegan() throws IOException {
    List<String> fixture;
    try (InputStream in =
        new GZIPInputStream(UpgradeTest.class.getResourceAsStream("/upgrade-2c9e0fe.txt.gz"))) {
      fixture = new String(in.readAllBytes(), UTF_8).lines().toList();
    }
    Files.write(folder.resolve("registry.json"), bytes(fixture.get(0)));
    try (LocalCluster cluster = new LocalCluster(folder, LocalCluster.Options.DEFAULT);
        ScratchCluster scratch =
            new ScratchCluster(
                ScratchCluster.connect(
                    cluster, new Topics(fixture.get(1).replaceFirst("\\..*", ""))))) {
      Connection connection = scratch.connection();
      load(connection, fixture.subList(1, fixture.size()));
      List<AgcCommand> old = Cli.read(connection, connection.topics().commands(), AgcCommand.class);
      Simulation plant =
          Runs.unpaced(Runs.read(Cli.EXAMPLES.resolve("five-bus-trip.yaml")), Settings.DEFAULTS);
      Result result;
      try (LockStepCluster controller = new LockStepCluster(scratch, connection, new Stop());
          LockStepLink upgraded = controller.link("five", Settings.DEFAULTS)) {
        result =
            plant.run(
                (now, changes, measurements) ->
                    now.isAfter(plant.start().plusSeconds(STOPPED_AT_S))
                        ? upgraded.exchange(now, changes, measurements)
                        : new Link.Replies(
                            old.stream()
                                .filter(command -> command.getIssuedAt().equals(now))
                                .toList(),
                            List.of()),
                Simulation.Observer.NONE);
      }
      assertThat(old).hasSize(7);
      assertThat(result.breaches()).isEmpty();
      assertThat(result.clearedAtS().orElseThrow())
          .isGreaterThan(STOPPED_AT_S + 8)
          .isCloseTo(
              Runs.direct(
                      Runs.read(Cli.EXAMPLES.resolve("five-bus-trip.yaml")),
                      Settings.DEFAULTS,
                      Simulation.Observer.NONE)
                  .clearedAtS()
                  .orElseThrow(),
              within(2));
      List<Decision> decisions =
          Cli.read(connection, connection.topics().decisions(), Decision.class);
      assertThat(decisions.stream().skip(1).map(Decision::getPreviousSequence))
          .hasSize(25)
          .containsExactlyElementsOf(
              decisions.stream().limit(25).map(Decision::getSequence).toList());
      assertThat(Cli.read(connection, connection.topics().rejected(), RejectedRecord.class))
          .isEmpty();
    }
  }
}
