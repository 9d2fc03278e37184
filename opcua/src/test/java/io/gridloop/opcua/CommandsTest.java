package io.gridloop.opcua;

import static io.gridloop.opcua.Waiting.soon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.job.Warnings;
import io.gridloop.opcua.Plant.Write;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.records.Publisher;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Commands go from a real broker to a real server. The tests share the topics, one after another.
 */
@Tag("integration")
class CommandsTest {
  private static final String GRID = "north";
  private static final Instant NOW = Plant.START;
  private static final Instant LATER = NOW.plusSeconds(60);
  private static final Duration POLL = Duration.ofMillis(10);

  private static LocalCluster cluster;
  private static Connection connection;
  private static Publisher publisher;

  @AutoClose private final Plant plant = new Plant();
  @AutoClose private Commands commands;
  private final Metrics metrics = new Metrics();
  private final List<String> warnings = new ArrayList<>();
  private SetPoints setPoints;
  private UaVariableNode watchdog;

  @BeforeAll
  static void startCluster(@TempDir Path folder) {
    cluster = new LocalCluster(folder, LocalCluster.Options.DEFAULT);
    connection =
        new Connection(
            cluster.bootstrapServers(),
            Map.of(),
            new RegistryClient(cluster.registryUrl()),
            Topics.DEFAULT);
    TopicSetup.ensureTopics(
        connection,
        List.of(connection.topics().commands(), connection.topics().rejected()),
        1,
        Map.of());
    publisher = new Publisher(connection);
  }

  @AfterAll
  static void stopCluster() {
    publisher.close();
    cluster.close();
  }

  @BeforeEach
  void connect(@TempDir Path folder) throws Exception {
    plant.input("p", NodeIds.Double);
    watchdog = plant.input("dog", NodeIds.Int32);
    setPoints =
        new SetPoints(
            plant.client(),
            Plant.tags(folder, "element,quantity", "p,gen-1,set_p_mw", "dog,,watchdog"),
            GRID);
    commands =
        new Commands(connection, publisher, List.of(GRID), new Warnings(warnings::add), metrics);
    commands.skipOld();
  }

  /** Its MW is its sequence number, so that a write shows which command it came from. */
  private static byte[] command(long sequence, String generator, Instant expiry) {
    return connection
        .serde(AgcCommand.class)
        .encode(
            connection.topics().commands(),
            new AgcCommand(
                sequence,
                NOW,
                expiry,
                List.of(new SetPoint(generator, (double) sequence, null)),
                1));
  }

  private static byte[] command(long sequence) {
    return command(sequence, "gen-1", LATER);
  }

  private static void send(String gridId, byte[] value) {
    publisher.send(new ProducerRecord<>(connection.topics().commands(), gridId, value));
    publisher.flush();
  }

  /** Relays until a command has been counted with this result. */
  private void relayUntil(String result, Supplier<Optional<Instant>> gridTime) {
    soon()
        .until(
            () -> {
              commands.relay(setPoints, gridTime, POLL);
              return count(result) > 0;
            });
  }

  private void relayUntil(String result) {
    relayUntil(result, () -> Optional.of(NOW));
  }

  private double count(String result) {
    String series = "gridloop_opcua_writes_total{result=\"" + result + "\"} ";
    return metrics
        .scrape()
        .lines()
        .filter(line -> line.startsWith(series))
        .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
        .sum();
  }

  @Test
  void aCommandIsWrittenToThePlant() {
    send(GRID, command(1));
    relayUntil("written");
    assertThat(plant.writes()).containsExactly(new Write("p", 1.0));
    assertThat(warnings).isEmpty();
  }

  @Test
  void commandsFromBeforeTheSessionArePassedOver() {
    send(GRID, command(1));
    commands.skipOld();
    send(GRID, command(2));
    relayUntil("written");
    assertThat(plant.writes()).containsExactly(new Write("p", 2.0));
  }

  @Test
  void commandsForOtherGridsArePassedOverInSilence() {
    send("south", command(5));
    send(GRID, command(1));
    relayUntil("written");
    assertThat(plant.writes()).containsExactly(new Write("p", 1.0));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aCommandOutOfOrderIsDropped() {
    send(GRID, command(5));
    send(GRID, command(4));
    relayUntil("dropped");
    assertThat(plant.writes()).containsExactly(new Write("p", 5.0));
  }

  @Test
  void aCommandThatHasExpiredOnTheGridsClockIsDroppedWithAWarning() {
    send(GRID, command(1, "gen-1", NOW));
    relayUntil("dropped");
    assertThat(plant.writes()).isEmpty();
    assertThat(warnings)
        .singleElement()
        .asString()
        .startsWith("A command for north was not written");
  }

  @Test
  void aCommandThatExpiresWhileItWaitsItsTurnIsDropped() {
    AtomicReference<Instant> clock = new AtomicReference<>(NOW);
    send(GRID, command(1));
    relayUntil("dropped", () -> Optional.of(clock.getAndSet(LATER)));
    assertThat(plant.writes()).isEmpty();
  }

  @Test
  void nothingIsWrittenBeforeTheGridsTimeIsKnown() {
    send(GRID, command(1));
    relayUntil("dropped", Optional::empty);
    assertThat(plant.writes()).isEmpty();
  }

  @Test
  void anUnreadableCommandIsReportedAndTheNextIsWritten() {
    send(GRID, new byte[] {1, 2, 3});
    send(GRID, command(1));
    relayUntil("written");
    assertThat(warnings).singleElement().asString().startsWith("A command cannot be read");
  }

  @Test
  void aCommandThatThePlantDoesNotTakeGoesToTheRejectedTopic() {
    byte[] command = command(1, "gen-2", LATER);
    send(GRID, command);
    relayUntil("refused");
    publisher.flush();
    List<RejectedRecord> rejected = new ArrayList<>();
    try (TopicReader reader =
        new TopicReader(connection, List.of(connection.topics().rejected()))) {
      reader.readToEnd(
          record ->
              rejected.add(
                  connection.serde(RejectedRecord.class).decode(record.value(), record.headers())));
    }
    assertThat(rejected)
        .map(RejectedRecord::getDetail, RejectedRecord::getValue)
        .containsExactly(
            tuple(
                "the plant did not take a command: gen-2 has no set_p_mw tag",
                ByteBuffer.wrap(command)));
  }

  @Test
  void theWatchdogCountsUp() {
    soon()
        .until(
            () -> {
              commands.beat(setPoints);
              return plant.writes().size() == 2;
            });
    assertThat(plant.writes()).containsExactly(new Write("dog", 1), new Write("dog", 2));
  }

  @Test
  void aWatchdogThatIsRefusedIsReported() throws UaException {
    Plant.lock(watchdog);
    commands.beat(setPoints);
    assertThat(warnings).singleElement().asString().startsWith("The watchdog dog was refused");
  }
}
