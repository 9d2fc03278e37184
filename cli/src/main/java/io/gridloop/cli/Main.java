package io.gridloop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gridloop.cli.common.Program;
import io.gridloop.cli.feeds.IngestCommand;
import io.gridloop.cli.feeds.OpcUaCommand;
import io.gridloop.cli.grids.GridCommand;
import io.gridloop.cli.grids.PowerFlowCommand;
import io.gridloop.cli.grids.ScreenCommand;
import io.gridloop.cli.history.AuditCommand;
import io.gridloop.cli.history.RejectedCommand;
import io.gridloop.cli.history.ReplayCommand;
import io.gridloop.cli.services.ClusterCommand;
import io.gridloop.cli.services.ConsoleCommand;
import io.gridloop.cli.services.ControllerCommand;
import io.gridloop.cli.services.SchemasCommand;
import io.gridloop.cli.simulation.DemoCommand;
import io.gridloop.cli.simulation.SimulateCommand;
import io.gridloop.cli.studies.BenchCommand;
import io.gridloop.cli.studies.StudyCommand;
import io.gridloop.cluster.ClusterStartException;
import io.gridloop.grid.InputException;
import io.gridloop.job.Failure;
import io.gridloop.job.Stop;
import io.gridloop.job.Terminal;
import io.gridloop.lp.SolverUnavailableException;
import io.gridloop.schemas.RegistryException;
import io.gridloop.streams.client.ClusterException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point. Exit codes: 0 done, 1 failed, 2 bad usage or input. */
@Command(
    name = "gridloop",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    usageHelpAutoWidth = true,
    sortOptions = false,
    footerHeading = "%nExample:%n",
    description =
        "Relieves overloads and voltage violations in transmission grids, from SCADA streams.",
    footer = "  gridloop demo",
    subcommands = {
      DemoCommand.class,
      SimulateCommand.class,
      PowerFlowCommand.class,
      ScreenCommand.class,
      ReplayCommand.class,
      StudyCommand.class,
      BenchCommand.class,
      GridCommand.class,
      ControllerCommand.class,
      IngestCommand.class,
      OpcUaCommand.class,
      RejectedCommand.class,
      ConsoleCommand.class,
      ClusterCommand.class,
      SchemasCommand.class,
      AuditCommand.class
    })
public final class Main {
  private static final int BAD_INPUT = 2;

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"gridloop " + Main.class.getPackage().getImplementationVersion()};
    }
  }

  private Main() {}

  @SuppressWarnings(
      "SystemConsoleNull") // On a later Java, the worst case is a progress bar in a pipe.
  public static void main(String[] args) {
    configureLogs(System.getenv().getOrDefault("GRIDLOOP_LOG", ""));
    Stop stop = new Stop();
    stop.onSignals();
    System.exit(
        run(
            args,
            new Terminal(
                new PrintWriter(System.out, true, UTF_8),
                new PrintWriter(System.err, true, UTF_8),
                System.getenv(),
                stop,
                System.console() != null)));
  }

  /** Libraries are silent unless GRIDLOOP_LOG names a level. */
  private static void configureLogs(String level) {
    Map.of(
            "defaultLogLevel",
            level.isEmpty() ? "off" : level,
            "log.io.gridloop",
            level.isEmpty() ? "warn" : level,
            "showDateTime",
            "true",
            "dateTimeFormat",
            "yyyy-MM-dd'T'HH:mm:ssXXX",
            "showThreadName",
            "false",
            "showLogName",
            String.valueOf(!level.isEmpty()))
        .forEach(
            (key, value) ->
                System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + key, value));
    System.getProperties().putIfAbsent("log4j2.level", "OFF");
  }

  static int run(String[] args, Terminal terminal) {
    return commandLine(terminal).execute(args);
  }

  static CommandLine commandLine(Terminal terminal) {
    CommandLine.IFactory factory =
        new CommandLine.IFactory() {
          @Override
          public <K> K create(Class<K> type) throws Exception {
            return Main.create(type, terminal);
          }
        };
    CommandLine line = new CommandLine(new Main(), factory);
    line.setOut(terminal.out())
        .setErr(terminal.err())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false);
    line.registerConverter(Instant.class, Main::parseTime);
    line.setParameterExceptionHandler(
        (e, unused) -> {
          String command = e.getCommandLine().getCommandSpec().qualifiedName();
          // An unexpected argument may be a secret whose flag was misspelt, so only the first is
          // shown.
          String message =
              e instanceof CommandLine.UnmatchedArgumentException unmatched
                  ? "unknown argument '"
                      + unmatched.getUnmatched().get(0).replaceFirst("=.*", "")
                      + "'"
                      + unmatched.getSuggestions().stream()
                          .findFirst()
                          .map(near -> "; did you mean '" + near + "'?")
                          .orElse("")
                  : String.valueOf(e.getMessage());
          terminal.complain(message + " (see '" + command + " --help')");
          return BAD_INPUT;
        });
    line.setExecutionExceptionHandler((e, unusedLine, unusedResult) -> report(e, terminal));
    return line;
  }

  private static Instant parseTime(String text) {
    try {
      return OffsetDateTime.parse(text).toInstant();
    } catch (DateTimeParseException e) {
      throw new CommandLine.TypeConversionException(
          "'" + text + "' is not a time such as 2026-03-02T10:00:00Z");
    }
  }

  private static int report(Exception failure, Terminal terminal) {
    LoggerFactory.getLogger(Main.class).debug("The failure in full", failure);
    if (failure instanceof InputException) {
      terminal.complain(String.valueOf(failure.getMessage()));
      return BAD_INPUT;
    }
    if (failure instanceof UncheckedIOException || failure instanceof IOException) {
      Throwable cause =
          failure instanceof IOException ? failure : requireNonNull(failure.getCause());
      terminal.complain(
          "cannot use the file "
              + cause.getMessage()
              + (cause instanceof AccessDeniedException
                  ? ": no permission"
                  : cause instanceof FileAlreadyExistsException ? ": it is not a folder" : ""));
    } else if (failure instanceof Failure
        || failure instanceof SolverUnavailableException
        || failure instanceof ClusterException
        || failure instanceof RegistryException
        || failure instanceof ClusterStartException) {
      terminal.complain(String.valueOf(failure.getMessage()));
    } else if (failure instanceof KafkaException) {
      terminal.complain("Kafka reported: " + failure.getMessage());
    } else {
      terminal.complain(
          "internal error: " + failure + "; run with GRIDLOOP_LOG=debug for its place");
    }
    return Failure.EXIT_CODE;
  }

  /** A command or mixin gets the terminal and the program if its constructor asks for them. */
  private static <K> K create(Class<K> type, Terminal terminal) throws Exception {
    Map<Class<?>, Object> offered =
        Map.of(Terminal.class, terminal, Program.class, new Program(Main.class));
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      List<Class<?>> wanted = List.of(constructor.getParameterTypes());
      if (!wanted.isEmpty() && offered.keySet().containsAll(wanted)) {
        // Commands keep their constructors to their own packages.
        constructor.setAccessible(true);
        return type.cast(constructor.newInstance(wanted.stream().map(offered::get).toArray()));
      }
    }
    return CommandLine.defaultFactory().create(type);
  }
}
