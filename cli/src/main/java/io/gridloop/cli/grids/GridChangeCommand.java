package io.gridloop.cli.grids;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import io.gridloop.job.Terminal;
import io.gridloop.scada.GridRecords;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.records.PublishedGrids;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that change one element of a published grid, each by one record. */
abstract class GridChangeCommand extends GridWriteCommand {
  GridChangeCommand(Terminal terminal) {
    super(terminal);
  }

  /** Builds a record for the grid as the changelog has it, and writes it. */
  void write(String done, Function<Grid, SpecificRecord> record) {
    Connection connection = cluster.connect();
    PublishedGrids published = new PublishedGrids(connection);
    String id = published.choose(gridId);
    send(connection, id, List.of(record.apply(published.grid(id))));
    terminal.say(id + ": " + done);
  }

  void switchElement(String element, boolean inService) {
    write(
        element + (inService ? " is closed" : " is open"),
        grid -> {
          grid.switched(element, inService)
              .describeIsland()
              .ifPresent(island -> terminal.complain("warning: the grid is " + island));
          return GridRecords.switching(grid.element(element).id(), inService, time);
        });
  }

  void setAvailable(String unit, boolean controllable) {
    write(
        unit + (controllable ? " may be moved" : " will not be moved"),
        grid ->
            GridRecords.availability(
                grid.devices().indexOf(unit) >= 0
                    ? grid.with(grid.devices().named(unit).withControllable(controllable))
                        .devices()
                        .named(unit)
                        .id()
                    : grid.element(unit, Generator.class).id(),
                controllable,
                time));
  }

  @Command(
      name = "open",
      description = "Records that a branch is open, or a generator off.",
      footer = "  gridloop grid open branch-31")
  static final class Open extends GridChangeCommand {
    @Parameters(paramLabel = "ELEMENT", description = "A branch or generator id.")
    private String element = "";

    Open(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run() {
      switchElement(element, false);
    }
  }

  @Command(
      name = "close",
      description = "Records that a branch is closed, or a generator on.",
      footer = "  gridloop grid close branch-31")
  static final class Close extends GridChangeCommand {
    @Parameters(paramLabel = "ELEMENT", description = "A branch or generator id.")
    private String element = "";

    Close(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run() {
      switchElement(element, true);
    }
  }

  @Command(
      name = "rate",
      description = "Gives a branch another rating, with no temporary limits.",
      footer = "  gridloop grid rate branch-6 25.9")
  static final class Rate extends GridChangeCommand {
    @Parameters(index = "0", paramLabel = "BRANCH", description = "A branch id.")
    private String branch = "";

    @Parameters(index = "1", paramLabel = "MVA", description = "0 for no rating.")
    private double mva;

    Rate(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run() {
      Rating rating = mva == 0 ? Rating.NONE : Rating.mva(mva);
      write(
          branch + (mva == 0 ? " is unrated" : " is rated " + mva + " MVA"),
          grid -> GridRecords.rating(grid.element(branch, Branch.class).id(), rating, time));
    }
  }

  @Command(
      name = "withdraw",
      description = "Keeps the controller from moving a generator or a device.",
      footer = "  gridloop grid withdraw gen-11")
  static final class Withdraw extends GridChangeCommand {
    @Parameters(paramLabel = "ID", description = "A generator or device id.")
    private String unit = "";

    Withdraw(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run() {
      setAvailable(unit, false);
    }
  }

  @Command(
      name = "offer",
      description = "Lets the controller move a generator or a device.",
      footer = "  gridloop grid offer gen-11")
  static final class Offer extends GridChangeCommand {
    @Parameters(paramLabel = "ID", description = "A generator or device id.")
    private String unit = "";

    Offer(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run() {
      setAvailable(unit, true);
    }
  }
}
