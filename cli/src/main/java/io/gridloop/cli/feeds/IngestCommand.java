package io.gridloop.cli.feeds;

import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.cli.common.ConfigFile;
import io.gridloop.cli.common.DialectOptions;
import io.gridloop.cli.common.ListenOptions;
import io.gridloop.job.Failure;
import io.gridloop.job.Scratch;
import io.gridloop.job.Terminal;
import io.gridloop.scada.Dialect;
import io.gridloop.scada.TagMap;
import io.gridloop.scada.messages.SampleReader;
import io.gridloop.scada.messages.SampleTrial;
import io.gridloop.streams.IngestApp;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.monitoring.StatusServer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "ingest",
    description = "Turns a topic of JSON tag samples into measurements, by a tag map.",
    footer = {
      "  gridloop ingest --tags examples/tags.csv --try examples/samples.jsonl",
      "  gridloop ingest --tags examples/tags.csv --grid five-bus --topic plant.samples"
    })
public final class IngestCommand implements Runnable {
  private static final int STATUS_PORT = 9465;

  private final Terminal terminal;

  @Option(
      names = "--topic",
      paramLabel = "NAME",
      description = "The topic of samples. Default: gridloop.tags, which is created if need be.")
  private @Nullable String topic;

  @Option(names = "--threads", paramLabel = "N", description = "Stream threads. Default: 1.")
  private @Nullable Integer threads;

  @Option(
      names = "--try",
      paramLabel = "FILE",
      description =
          "Only show what the records in this file, one on each line, would become. It needs no"
              + " broker.")
  private @Nullable Path trial;

  @Mixin private RelayOptions relay = new RelayOptions();
  @Mixin private DialectOptions dialect = new DialectOptions();
  @Mixin private ListenOptions listen = new ListenOptions();
  @Mixin private ClusterOptions cluster;

  IngestCommand(Terminal terminal) {
    this.terminal = terminal;
    cluster = new ClusterOptions(terminal);
  }

  @Override
  public void run() {
    TagMap tags = relay.tags();
    Dialect told = dialect.dialect();
    if (trial == null) {
      serve(tags, told);
    } else if (!SampleTrial.print(relay.text(trial), new SampleReader("", tags, told), terminal)) {
      throw new Failure("some samples would be rejected");
    }
  }

  private void serve(TagMap tags, Dialect told) {
    Duration maxDelay = relay.maxDelay();
    ConfigFile config = cluster.config();
    Connection connection = cluster.connect();
    int partitions = cluster.ensureTopics(connection, null);
    String input = Objects.requireNonNullElse(topic, connection.topics().prefix() + ".tags");
    if (topic == null) {
      TopicSetup.ensureTopics(connection, List.of(input), partitions, Map.of());
    } else if (!TopicSetup.exists(connection, input)) {
      throw new Failure(
          "the topic "
              + input
              + " does not exist; check --topic, or create it and have the gateway write to it");
    }
    Metrics metrics = new Metrics();
    IngestApp ingest =
        new IngestApp(
            connection,
            input,
            new SampleReader(relay.gridId(tags, connection, terminal), tags, told),
            maxDelay,
            metrics);
    try (Scratch scratch = new Scratch();
        StatusServer status =
            new StatusServer(listen.host(config), listen.port(config, STATUS_PORT), metrics);
        StreamsRunner app =
            ingest.start(
                config.number("threads", threads, 1, 256).orElse(1), scratch.resolve("state"))) {
      status.watch(app);
      status.serve("/unmapped", ingest::unmappedTags);
      terminal.say(
          "Metrics and health: http://"
              + listen.host(config)
              + ":"
              + status.port()
              + "/metrics; tags that are not mapped: /unmapped");
      String ready =
          "Ready: "
              + tags.tags().size()
              + " tags, from "
              + input
              + " to "
              + connection.topics().measurements();
      app.serveUntil(terminal.stop(), () -> terminal.say(ready));
    }
    ingest
        .unmappedTags()
        .lines()
        .forEach(line -> terminal.say("Not mapped: " + line.replace("\t", " samples of ")));
  }
}
