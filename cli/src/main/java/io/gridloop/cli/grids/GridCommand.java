package io.gridloop.cli.grids;

import static io.gridloop.job.Text.format;

import io.gridloop.cli.common.CaseArgument;
import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Rating;
import io.gridloop.grid.Spelling;
import io.gridloop.job.Terminal;
import io.gridloop.scada.GridRecords;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.records.ModeSwitch;
import io.gridloop.streams.records.PublishedGrids;
import io.gridloop.streams.records.Publisher;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "grid",
    description = "Checks cases, and works the topology changelog.",
    footer = "  gridloop grid publish ieee118",
    subcommands = {
      GridCheckCommand.class,
      GridCommand.Publish.class,
      GridCommand.Open.class,
      GridCommand.Close.class,
      GridCommand.Rate.class,
      GridCommand.Withdraw.class,
      GridCommand.Offer.class,
      GridCommand.SwitchMode.class,
      GridShowCommand.class
    })
public final class GridCommand {
  private GridCommand() {}

  /** A command that writes records for one grid. */
  abstract static class Writing implements Runnable {
    final Terminal terminal;

    @Option(
        names = "--grid",
        paramLabel = "ID",
        description = "Default: the only grid, or for publish the case's name.")
    @Nullable String gridId;

    @Option(
        names = "--at",
        paramLabel = "TIME",
        description = "When it takes effect, on the grid's clock. Default: now.")
    Instant time = Instant.now();

    @Mixin ClusterOptions cluster;

    Writing(Terminal terminal) {
      this.terminal = terminal;
      cluster = new ClusterOptions(terminal);
    }

    /** Builds a record for the grid as the changelog has it, and writes it. */
    void write(String done, Function<Grid, SpecificRecord> record) {
      Connection connection = cluster.connect();
      PublishedGrids published = new PublishedGrids(connection);
      String id = published.choose(gridId);
      send(connection, id, List.of(record.apply(published.grid(id))));
      terminal.say(id + ": " + done);
    }

    void send(Connection connection, String id, List<? extends SpecificRecord> records) {
      Publisher.checkGridId(id);
      int year = time.atOffset(ZoneOffset.UTC).getYear();
      if (year < 1990 || year >= 2090) {
        throw new InputException("--at must be between 1990 and 2090");
      }
      try (Publisher publisher = new Publisher(connection)) {
        records.forEach(record -> publisher.send(id, record));
        publisher.flush();
      }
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
  }

  @Command(
      name = "publish",
      description = "Publishes a grid's model, which replaces any earlier one with its changes.",
      footer = "  gridloop grid publish case39.m --grid north")
  static final class Publish extends Writing {
    @Parameters(paramLabel = "CASE", description = CaseArgument.DESCRIPTION)
    private String name = "";

    @Mixin private CaseArgument cases = new CaseArgument();

    Publish(Terminal terminal) {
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

  @Command(
      name = "open",
      description = "Records that a branch is open, or a generator off.",
      footer = "  gridloop grid open branch-31")
  static final class Open extends Writing {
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
  static final class Close extends Writing {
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
  static final class Rate extends Writing {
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
  static final class Withdraw extends Writing {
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
  static final class Offer extends Writing {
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

  @Command(
      name = "mode",
      description =
          "Switches a grid between off, advisory and closed-loop, at once and until it is switched"
              + " again.",
      footer = "  gridloop grid mode advisory --grid north --reason 'AGC maintenance'")
  static final class SwitchMode extends Writing {
    private static final Map<String, Mode> MODES =
        Map.of("off", Mode.OFF, "advisory", Mode.ADVISORY, "closed-loop", Mode.CLOSED_LOOP);

    @Parameters(paramLabel = "off|advisory|closed-loop", description = "The new mode.")
    private String name = "";

    @Option(names = "--reason", paramLabel = "TEXT", description = "Kept with the switch.")
    private String reason = "";

    SwitchMode(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run() {
      Mode mode = MODES.get(name);
      if (mode == null) {
        throw Spelling.unknown("mode", name, MODES.keySet());
      }
      if (Duration.between(time, Instant.now()).abs().toMinutes() > 0) {
        throw new InputException("a mode takes effect at once, so --at does not apply");
      }
      new ModeSwitch(cluster.unchecked(), terminal)
          .set(
              gridId,
              new ModeChange(
                  mode,
                  time,
                  System.getProperty("user.name", ""),
                  reason,
                  AvroSerde.FORMAT_VERSION));
    }
  }
}
