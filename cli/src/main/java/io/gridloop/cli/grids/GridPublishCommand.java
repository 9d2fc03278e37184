package io.gridloop.cli.grids;

import static io.gridloop.job.Text.format;

import io.gridloop.cli.common.CaseArgument;
import io.gridloop.grid.Grid;
import io.gridloop.job.Terminal;
import io.gridloop.scada.GridRecords;
import io.gridloop.streams.client.Connection;
import java.time.Instant;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "publish",
    description = "Publishes a grid's model, which replaces any earlier one with its changes.",
    footer = "  gridloop grid publish case39.m --grid north")
final class GridPublishCommand extends GridWriteCommand {
  @Parameters(paramLabel = "CASE", description = CaseArgument.DESCRIPTION)
  private String name = "";

  @Mixin private CaseArgument cases = new CaseArgument();

  GridPublishCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public void run() {
    Grid grid = cases.load(name).grid();
    Connection connection = cluster.connect();
    cluster.ensureTopics(connection, null);
    String id = Objects.requireNonNullElse(gridId, CaseArgument.nameOf(name));
    String modelId =
        CaseArgument.nameOf(name) + "@" + Instant.ofEpochMilli(System.currentTimeMillis());
    send(connection, id, GridRecords.model(grid, modelId, time));
    terminal.say(
        format(
            "%s: published %d buses, %d branches and %d generators",
            id, grid.buses().size(), grid.branches().size(), grid.generators().size()));
  }
}
