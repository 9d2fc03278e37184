package io.gridloop.cli.grids;

import static io.gridloop.job.Text.format;

import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.console.Words;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.job.Terminal;
import io.gridloop.job.Text;
import io.gridloop.schemas.avro.Availability;
import io.gridloop.schemas.avro.RatingChange;
import io.gridloop.schemas.avro.Switching;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.streams.records.PublishedGrids;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "show",
    description = "Shows each grid's model, mode and changes, as the topics hold them.",
    footer = "  gridloop grid show --grid ieee118")
final class GridShowCommand implements Runnable {
  private static final int MAX_CHANGES = 20;

  private final Terminal terminal;

  @Option(names = "--grid", paramLabel = "ID", description = "Default: all.")
  private @Nullable String gridId;

  @Mixin private ClusterOptions cluster;

  GridShowCommand(Terminal terminal) {
    this.terminal = terminal;
    cluster = new ClusterOptions(terminal);
  }

  @Override
  public void run() {
    PublishedGrids published = new PublishedGrids(cluster.connect());
    if (gridId == null && published.gridIds().isEmpty()) {
      terminal.say("No grid has been published.");
    }
    for (String id : gridId == null ? published.gridIds() : Set.of(published.choose(gridId))) {
      Grid grid = published.grid(id);
      terminal.say(
          format(
              "%s: model %s, %d buses, %d branches, %d generators",
              id,
              published.modelId(id),
              grid.buses().size(),
              grid.branches().size(),
              grid.generators().size()));
      terminal.say(
          "  mode: "
              + published
                  .mode(id)
                  .map(
                      mode ->
                          Words.of(mode.getMode())
                              + ", set by "
                              + mode.getOperator()
                              + " at "
                              + mode.getTime()
                              + (mode.getReason().isEmpty() ? "" : ": " + mode.getReason()))
                  .orElse("the controller's default"));
      List<String> open =
          Stream.<Element>concat(grid.branches().stream(), grid.generators().stream())
              .filter(element -> !element.inService())
              .map(Element::id)
              .toList();
      terminal.say("  out of service: " + (open.isEmpty() ? "none" : Text.some(open, MAX_CHANGES)));
      grid.describeIsland().ifPresent(island -> terminal.say("  " + island));
      List<TopologyChange> changes = published.changes(id);
      terminal.say("  changes since the model: " + changes.size());
      changes.stream()
          .skip(Math.max(0, changes.size() - MAX_CHANGES))
          .forEach(
              change ->
                  terminal.say("    " + change.getTime() + "  " + describe(change.getChange())));
    }
  }

  private static String describe(Object change) {
    if (change instanceof Switching switching) {
      return switching.getElement() + (switching.getInService() ? " closed" : " opened");
    }
    if (change instanceof Availability unit) {
      return unit.getGenerator() + (unit.getControllable() ? " offered" : " withdrawn");
    }
    RatingChange rating = (RatingChange) change;
    return rating.getBranch()
        + (rating.getRating() == null
            ? " unrated"
            : " rated " + rating.getRating().getLimit() + " " + rating.getRating().getUnit());
  }
}
