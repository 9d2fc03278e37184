package io.gridloop.opcua;

import static io.gridloop.opcua.Waiting.soon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.cluster.EmbeddedRegistry;
import io.gridloop.grid.InputException;
import io.gridloop.grid.text.TextFile;
import io.gridloop.job.Stop;
import io.gridloop.job.Terminal;
import io.gridloop.scada.TagMap;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.monitoring.Metrics;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the bridge does before a measurement reaches a broker. {@code OpcUaTest} has the rest. */
class BridgeTest {
  private static final String COLUMNS = "element,quantity";
  private static final String METER = "mw,gen-1,p_mw";

  @TempDir Path folder;
  @AutoClose private final Plant plant = new Plant();
  @AutoClose private final ClosedPort noBroker = new ClosedPort();
  @AutoClose private EmbeddedRegistry registry;
  private final Metrics metrics = new Metrics();
  private final StringWriter output = new StringWriter();
  private final Stop stop = new Stop();

  @BeforeEach
  void startRegistry() {
    registry = new EmbeddedRegistry(folder.resolve("registry.json"), LoopbackServer.HOST, 0, "");
  }

  private Bridge bridge(Server server) throws IOException {
    PrintWriter both = new PrintWriter(output, true);
    return new Bridge(
        server,
        new Connection(
            noBroker.address(),
            Map.of(),
            new RegistryClient("http://" + LoopbackServer.HOST + ":" + registry.port()),
            Topics.DEFAULT),
        new Bridge.Options(
            Plant.tags(folder, COLUMNS, METER),
            "north",
            Duration.ofMillis(10),
            Duration.ofSeconds(5),
            false),
        metrics,
        new Terminal(both, both, Map.of(), stop, false));
  }

  /** Runs a bridge until it says something, stops it, and returns all that it said. */
  private String firstWordsOf(Bridge bridge) {
    CompletableFuture<Void> run =
        CompletableFuture.runAsync(bridge::run, task -> new Thread(task).start());
    try {
      soon().until(() -> run.isDone() || !output.toString().isEmpty());
    } finally {
      stop.request();
      run.join();
    }
    return output.toString();
  }

  @Test
  void aMapWithOneMeterIsEnoughToRead() throws IOException {
    TagMap tags = Plant.tags(folder, COLUMNS, METER);
    assertThatCode(() -> Bridge.check(tags, false)).doesNotThrowAnyException();
  }

  @Test
  void aMapWithAMeterAndAWatchdogIsEnoughToWrite() throws IOException {
    TagMap tags = Plant.tags(folder, COLUMNS, METER, "dog,,watchdog");
    assertThatCode(() -> Bridge.check(tags, true)).doesNotThrowAnyException();
  }

  @Test
  void writingNeedsAWatchdog() throws IOException {
    TagMap tags = Plant.tags(folder, COLUMNS, METER, "set,gen-1,set_p_mw");
    assertThatThrownBy(() -> Bridge.check(tags, true))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("--write needs a tag with the quantity watchdog");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mw,,", "beat,,heartbeat", "dog,,watchdog"})
  void aMapWithNothingToReadIsRefused(String row) throws IOException {
    TagMap tags = Plant.tags(folder, COLUMNS, row);
    assertThatThrownBy(() -> Bridge.check(tags, false))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("the tag map has no tag to read");
  }

  @ParameterizedTest
  @ValueSource(strings = {"p_mw", "set_p_mw"})
  void aTagWithoutANodeIdIsRefusedWithItsLine(String quantity) throws IOException {
    Path file =
        Files.write(
            folder.resolve("plain.csv"),
            List.of("tag,element,quantity", "G1.MW,gen-1," + quantity));
    assertThatThrownBy(() -> Bridge.check(new TagMap(TextFile.of(file)), false))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("plain.csv: line 2", "'G1.MW' is no OPC UA node id");
  }

  @Test
  void aNewBridgeIsAliveButNotConnected() throws IOException {
    Bridge bridge = bridge(plant.server());
    assertThat(bridge.isAlive()).isTrue();
    assertThat(bridge.isConnected()).isFalse();
    assertThat(metrics.scrape()).contains("gridloop_opcua_connected 0.0");
  }

  @Test
  void aServerThatIsDownIsReportedAndDoesNotEndTheBridge() throws IOException {
    try (ClosedPort port = new ClosedPort()) {
      Server down = new Server("opc.tcp://" + port.address(), Optional.empty(), Optional.empty());
      assertThat(firstWordsOf(bridge(down))).contains("cannot be reached", "trying again");
    }
  }

  @Test
  void aServerWithoutTheNodesIsReportedAndDoesNotEndTheBridge() throws IOException {
    assertThat(firstWordsOf(bridge(plant.server())))
        .contains("none of the tag map's nodes", "trying again");
  }
}
