package io.gridloop.cli;

import io.gridloop.grid.text.TextFile;
import io.gridloop.job.Scratch;
import io.gridloop.job.Terminal;
import io.gridloop.scada.SampleReader;
import io.gridloop.scada.TagMap;
import io.gridloop.scada.TimeText;
import io.gridloop.streams.IngestApp;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.monitoring.StatusServer;
import io.gridloop.streams.records.PublishedGrids;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "ingest",
    description = "Turns a topic of JSON tag samples into measurements, by a tag map.",
    footer =
        "  gridloop ingest --tags examples/tags.csv --grid five-bus --topic plant.samples"
            + " --time-field SourceTimestamp")
final class IngestCommand implements Runnable {
  private static final int STATUS_PORT = 9465;

  private final Terminal terminal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Of the tag map. Default: UTF-8, or else windows-1252.")
  private @Nullable String encoding;

  @Option(
      names = "--tags",
      required = true,
      paramLabel = "FILE",
      description = "The tag map; see docs/scada.md.")
  private Path tagFile = Path.of("");

  @Option(
      names = "--grid",
      paramLabel = "ID",
      description = "For tags whose row names no grid. Default: the only grid.")
  private @Nullable String gridId;

  @Option(
      names = "--topic",
      paramLabel = "NAME",
      description = "The topic of samples. Default: gridloop.tags, which is created if need be.")
  private @Nullable String topic;

  @Option(
      names = "--tag-field",
      paramLabel = "NAME",
      description = "Dots reach into nested objects. Default: tag, or else the record's key.")
  private String tagField = "tag";

  @Option(names = "--time-field", paramLabel = "NAME", description = "Default: time.")
  private String timeField = "time";

  @Option(names = "--value-field", paramLabel = "NAME", description = "Default: value.")
  private String valueField = "value";

  @Option(
      names = "--quality-field",
      paramLabel = "NAME",
      description = "Default: quality. A sample without it is good.")
  private String qualityField = "quality";

  @Option(names = "--threads", paramLabel = "N", description = "Stream threads. Default: 1.")
  private @Nullable Integer threads;

  @Mixin private TimeOptions times = new TimeOptions();
  @Mixin private ListenOptions listen = new ListenOptions();
  @Mixin private ClusterOptions cluster;

  IngestCommand(Terminal terminal) {
    this.terminal = terminal;
    cluster = new ClusterOptions(terminal);
  }

  @Override
  public void run() {
    TagMap tags =
        new TagMap(new TextFile(tagFile, Optional.ofNullable(encoding).map(TextFile::encoding)));
    TimeText timeText = times.reader();
    ConfigFile config = cluster.config();
    Connection connection = cluster.connect();
    int partitions = cluster.ensureTopics(connection, null);
    String input = Objects.requireNonNullElse(topic, connection.topics().prefix() + ".tags");
    if (topic == null) {
      TopicSetup.ensureTopic(connection, input, partitions);
    }
    new TopicReader(connection, List.of(input)).close();
    boolean allNameGrids = tags.tags().stream().noneMatch(tag -> tag.grid().isEmpty());
    String id =
        gridId != null
            ? gridId
            : allNameGrids ? "ingest" : new PublishedGrids(connection).choose(null);
    Metrics metrics = new Metrics();
    IngestApp ingest =
        new IngestApp(
            connection,
            input,
            new SampleReader.Options(
                id, tags, timeText, tagField, timeField, valueField, qualityField),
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
