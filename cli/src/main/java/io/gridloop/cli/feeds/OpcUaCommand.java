package io.gridloop.cli.feeds;

import io.gridloop.cli.common.CaseArgument;
import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.cli.common.ConfigFile;
import io.gridloop.cli.common.Flags;
import io.gridloop.cli.common.ListenOptions;
import io.gridloop.grid.InputException;
import io.gridloop.job.Terminal;
import io.gridloop.opcua.Bridge;
import io.gridloop.opcua.Certificates;
import io.gridloop.opcua.DraftTagMap;
import io.gridloop.opcua.Server;
import io.gridloop.scada.TagMap;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.monitoring.StatusServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "opcua",
    description =
        "Subscribes to a plant's OPC UA server and writes measurements. With --write it also takes"
            + " commands back to the plant.",
    footer = {
      "  gridloop opcua opc.tcp://plant:4840 --browse draft.csv",
      "  gridloop opcua opc.tcp://plant:4840 --tags tags.csv --grid north"
    })
public final class OpcUaCommand implements Runnable {
  private static final int STATUS_PORT = 9466;

  private final Terminal terminal;

  @Parameters(paramLabel = "URL", description = "The server, such as opc.tcp://plant:4840.")
  private String url = "";

  @Option(
      names = "--write",
      description =
          "Write set-points and a watchdog to the tag map's nodes. Without it, nothing is written.")
  private boolean writes;

  @Option(
      names = "--pki",
      paramLabel = "DIR",
      description = "The bridge's certificate, and those that it trusts. Default: pki.")
  private Path pki = Path.of("pki");

  @Option(
      names = "--user",
      paramLabel = "NAME",
      description = "Logs in, with the password in GRIDLOOP_OPCUA_PASSWORD or the settings file.")
  private @Nullable String user;

  @Option(
      names = "--insecure",
      description = "Use an open endpoint, which neither signs nor encrypts.")
  private boolean insecure;

  @Option(
      names = "--interval",
      paramLabel = "MS",
      description =
          "Between the server's notifications. Keep it under a quarter of cycle_s. Default: 250.")
  private int intervalMs = 250;

  @Option(
      names = "--browse",
      paramLabel = "FILE",
      description = "Only write a draft tag map of the server's variables. It needs no broker.")
  private @Nullable Path draft;

  @Option(names = "--under", paramLabel = "NODE", description = "With --browse: where to start.")
  private @Nullable String under;

  @Option(
      names = "--case",
      paramLabel = "CASE",
      description =
          "With --browse: fill in the rows whose path names an element of this case, and a"
              + " quantity.")
  private @Nullable String caseName;

  @Mixin private RelayOptions relay = new RelayOptions();
  @Mixin private ListenOptions listen = new ListenOptions();
  @Mixin private ClusterOptions cluster;

  OpcUaCommand(Terminal terminal) {
    this.terminal = terminal;
    cluster = new ClusterOptions(terminal);
  }

  @Override
  public void run() {
    if (draft == null ? under != null || caseName != null : writes) {
      throw new InputException("--under and --case go with --browse only, and --write does not");
    }
    if (draft == null) {
      serve();
    } else if (Files.exists(draft)) {
      throw new InputException(draft + " exists, and may hold your work; name a new file");
    } else {
      int rows =
          DraftTagMap.write(
              server(),
              Optional.ofNullable(under),
              Optional.ofNullable(caseName).map(name -> new CaseArgument().load(name).grid()),
              draft,
              terminal.stop());
      terminal.say(
          draft
              + " has "
              + rows
              + " tags. Give each that you need its element and quantity, then run 'gridloop grid"
              + " check CASE --tags "
              + draft
              + "'.");
    }
  }

  private Server server() {
    ConfigFile config = cluster.config();
    Optional<Server.Login> login =
        config
            .text("opcua-user", user)
            .map(
                name ->
                    new Server.Login(
                        name,
                        config
                            .text("opcua-password", null)
                            .orElseThrow(
                                () ->
                                    new InputException(
                                        "a user needs a password; set GRIDLOOP_OPCUA_PASSWORD, or"
                                            + " opcua-password in the settings file"))));
    Server open = new Server(url, Optional.empty(), login);
    return insecure ? open : new Server(url, Optional.of(new Certificates(pki)), login);
  }

  private void serve() {
    TagMap tags = relay.tags();
    Bridge.check(tags, writes);
    Duration interval = Duration.ofMillis(Flags.within("--interval", intervalMs, 60_000));
    Server server = server();
    Connection connection = cluster.connect();
    cluster.ensureTopics(connection, null);
    Metrics metrics = new Metrics();
    Bridge bridge =
        new Bridge(
            server,
            connection,
            new Bridge.Options(
                tags, relay.gridId(tags, connection, terminal), interval, relay.maxDelay(), writes),
            metrics,
            terminal);
    ConfigFile config = cluster.config();
    try (StatusServer status =
        new StatusServer(listen.host(config), listen.port(config, STATUS_PORT), metrics)) {
      status.watch(bridge::isAlive, bridge::isConnected);
      terminal.say(
          "Metrics and health: http://" + listen.host(config) + ":" + status.port() + "/metrics");
      bridge.run();
    }
  }
}
