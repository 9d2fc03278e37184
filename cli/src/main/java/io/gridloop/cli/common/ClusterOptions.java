package io.gridloop.cli.common;

import io.gridloop.grid.InputException;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.SerdeChoice;
import io.gridloop.streams.client.TopicSetup;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a command finds its cluster. */
public final class ClusterOptions {
  private static final String LOCAL_BROKER = "127.0.0.1:9092";
  private static final String LOCAL_REGISTRY = "http://127.0.0.1:8081";

  /** Leaves room for what replays and simulations add to it. */
  private static final int MAX_PREFIX_LENGTH = 100;

  private final Terminal terminal;
  private @Nullable ConfigFile config;

  @Option(
      names = "--bootstrap-server",
      paramLabel = "HOST:PORT",
      description =
          "The Kafka broker. Commands that need a running cluster default to " + LOCAL_BROKER + ".")
  private @Nullable String bootstrapServer;

  @Option(
      names = {"--registry", "--schema-registry"},
      paramLabel = "URL",
      description = "The schema registry. Default: " + LOCAL_REGISTRY + ".")
  private @Nullable String registry;

  @Option(
      names = "--topic-prefix",
      paramLabel = "NAME",
      description = "Keeps deployments on one cluster apart. Default: gridloop.")
  private @Nullable String topicPrefix;

  @Option(
      names = {"-X", "--kafka"},
      paramLabel = "KEY=VALUE",
      description = "Any Kafka client setting. Keep secrets in a file or the environment instead.")
  private Map<String, String> kafka = new LinkedHashMap<>();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A YAML file of settings; see docs/settings.md.")
  private @Nullable Path configFile;

  public ClusterOptions(Terminal terminal) {
    this.terminal = terminal;
  }

  public ConfigFile config() {
    if (config == null) {
      config = new ConfigFile(configFile, terminal.environment());
    }
    return config;
  }

  /** Whether the user named a broker. */
  public boolean isExternal() {
    return config().text("bootstrap-server", bootstrapServer).isPresent();
  }

  private Topics topics() {
    if (config().text("topic-prefix", topicPrefix).orElse("").length() > MAX_PREFIX_LENGTH) {
      throw new InputException("a topic prefix has at most " + MAX_PREFIX_LENGTH + " characters");
    }
    try {
      return config().text("topic-prefix", topicPrefix).map(Topics::new).orElse(Topics.DEFAULT);
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }

  /** Fails within seconds if the broker or the registry does not answer. */
  public Connection connect() {
    Connection connection = unchecked();
    connection.check();
    return connection;
  }

  /** Contacts nobody. */
  public Connection unchecked() {
    Map<String, String> client = new HashMap<>(config().kafka());
    client.putAll(kafka);
    String authorization =
        config()
            .text("registry-token", null)
            .map(token -> "Bearer " + token)
            .or(() -> config().text("registry-user", null).map(RegistryClient::basic))
            .orElse("");
    RegistryClient registryClient;
    try {
      registryClient =
          new RegistryClient(
              config().text("registry", registry).orElse(LOCAL_REGISTRY), authorization);
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
    Connection connection =
        new Connection(
            config().text("bootstrap-server", bootstrapServer).orElse(LOCAL_BROKER),
            client,
            registryClient,
            topics());
    Optional<SerdeChoice> serde =
        config().text("serde", null).map(name -> new SerdeChoice(name, config().serdeSettings()));
    return serde.map(connection::through).orElse(connection);
  }

  /** Creates the topics that are missing, and warns about those that are set up badly. */
  public int ensureTopics(Connection connection, @Nullable Integer partitions) {
    TopicSetup.Layout layout =
        TopicSetup.ensure(
            connection,
            config()
                .number("partitions", partitions, 1, 10_000)
                .orElse(TopicSetup.DEFAULT_PARTITIONS));
    layout.warnings().forEach(warning -> terminal.complain("warning: " + warning));
    return layout.partitions();
  }

  /** The cluster that the user named, or else an embedded one for the length of the command. */
  public ScratchCluster scratchCluster() {
    return isExternal() ? new ScratchCluster(connect()) : new ScratchCluster(topics());
  }
}
