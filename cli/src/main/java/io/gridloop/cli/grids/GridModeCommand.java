package io.gridloop.cli.grids;

import io.gridloop.grid.InputException;
import io.gridloop.grid.Spelling;
import io.gridloop.job.Terminal;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.streams.records.ModeSwitch;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "mode",
    description =
        "Switches a grid between off, advisory and closed-loop, at once and until it is switched"
            + " again. On leaving closed-loop, one last command may tell units to stay where they"
            + " are.",
    footer = "  gridloop grid mode advisory --grid north --reason 'AGC maintenance'")
final class GridModeCommand extends GridWriteCommand {
  private static final Map<String, Mode> MODES =
      Map.of("off", Mode.OFF, "advisory", Mode.ADVISORY, "closed-loop", Mode.CLOSED_LOOP);

  @Parameters(paramLabel = "off|advisory|closed-loop", description = "The new mode.")
  private String name = "";

  @Option(names = "--reason", paramLabel = "TEXT", description = "Kept with the switch.")
  private String reason = "";

  GridModeCommand(Terminal terminal) {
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
                mode, time, System.getProperty("user.name", ""), reason, AvroSerde.FORMAT_VERSION));
  }
}
