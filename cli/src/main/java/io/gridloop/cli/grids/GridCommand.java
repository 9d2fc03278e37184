package io.gridloop.cli.grids;

import picocli.CommandLine.Command;

@Command(
    name = "grid",
    description = "Checks cases, and works the topology changelog.",
    footer = "  gridloop grid publish ieee118",
    subcommands = {
      GridCheckCommand.class,
      GridPublishCommand.class,
      GridChangeCommand.Open.class,
      GridChangeCommand.Close.class,
      GridChangeCommand.Rate.class,
      GridChangeCommand.Withdraw.class,
      GridChangeCommand.Offer.class,
      GridModeCommand.class,
      GridShowCommand.class
    })
public final class GridCommand {
  private GridCommand() {}
}
