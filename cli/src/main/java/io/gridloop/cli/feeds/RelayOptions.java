package io.gridloop.cli.feeds;

import io.gridloop.cli.common.Flags;
import io.gridloop.grid.InputException;
import io.gridloop.grid.text.TextFile;
import io.gridloop.job.Terminal;
import io.gridloop.scada.TagMap;
import io.gridloop.streams.client.ClusterException;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.records.PublishedGrids;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the commands that relay a plant's tags have in common. */
final class RelayOptions {
  @Option(names = "--tags", paramLabel = "FILE", description = "The tag map; see docs/scada.md.")
  private @Nullable Path tagFile;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Of the tag map. Default: UTF-8, or else windows-1252.")
  private @Nullable String encoding;

  @Option(
      names = "--grid",
      paramLabel = "ID",
      description = "For tags whose row names no grid. Default: the only grid.")
  private @Nullable String gridId;

  @Option(
      names = "--max-delay",
      paramLabel = "SECONDS",
      description =
          "Data that is older than this and a cycle, by this machine's clock, yields no commands."
              + " Default: 5.")
  private int maxDelayS = 5;

  TextFile text(Path file) {
    return new TextFile(file, Optional.ofNullable(encoding).map(TextFile::encoding));
  }

  TagMap tags() {
    if (tagFile == null) {
      throw new InputException("name the tag map with --tags");
    }
    return new TagMap(text(tagFile));
  }

  Duration maxDelay() {
    return Duration.ofSeconds(Flags.within("--max-delay", maxDelayS, Integer.MAX_VALUE));
  }

  /** The grid of the tags that name none. Every grid that is named must have been published. */
  String gridId(TagMap tags, Connection connection, Terminal terminal) {
    boolean allNameGrids = tags.tags().stream().noneMatch(tag -> tag.grid().isEmpty());
    PublishedGrids published;
    try {
      published = new PublishedGrids(connection);
    } catch (ClusterException e) {
      if (!e.isRefusal() || (gridId == null && !allNameGrids)) {
        throw e;
      }
      terminal.complain(
          "warning: the tag map is not checked against the model, since " + e.getMessage());
      return Objects.requireNonNullElse(gridId, "ingest");
    }
    String id = gridId == null && allNameGrids ? "ingest" : published.choose(gridId);
    tags.tags().stream()
        .filter(tag -> !tag.grid().isEmpty())
        .forEach(tag -> tags.at(tag, () -> published.choose(tag.grid())));
    try {
      tags.check(
          tag ->
              published.grid(
                  tag.grid().isEmpty() ? published.choose(gridId) : published.choose(tag.grid())));
    } catch (InputException e) {
      terminal.complain("warning: " + e.getMessage());
    }
    return id;
  }
}
