package example;

import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.GridController;
import io.gridloop.control.Settings;
import io.gridloop.control.Telemetry;
import io.gridloop.control.TopologyEvent;
import io.gridloop.grid.Grid;
import io.gridloop.grid.cases.Case;
import io.gridloop.schemas.avro.SetPoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/** Asks the controller, with no Kafka, what it would do about one scan of the example recording. */
public final class Advise {
  private static final String TIME = "2026-01-01T00:00:12Z";

  private Advise() {}

  public static void main(String[] args) throws IOException {
    Path examples = Path.of(args.length > 0 ? args[0] : "..");
    Grid grid = Case.load("five-bus.m", examples).grid().switched("branch-2", false);
    long timeMs = Instant.parse(TIME).toEpochMilli();
    List<Telemetry.Sample> scan =
        Files.readAllLines(examples.resolve("recording.csv")).stream()
            .filter(line -> line.startsWith(TIME))
            .map(line -> sample(line.split(",", -1), timeMs))
            .toList();

    try (GridController controller = new GridController(Settings.DEFAULTS)) {
      controller.accept(TopologyEvent.Part.whole(timeMs, "example", grid));
      controller.accept(new Telemetry("ems", scan, Telemetry.NO_HEARTBEAT), timeMs);
      Cycle cycle = controller.poll(Cycle.Delivery.ADVISORY, Deadline.NONE).orElseThrow();
      System.out.println(cycle.verdict().state());
      for (Cycle.Move move : cycle.verdict().moves()) {
        if (move.kind() == Cycle.Move.Kind.ACTIVE_POWER) {
          System.out.println(new SetPoint(move.generator(), move.setPoint(), null));
        }
      }
    }
  }

  private static Telemetry.Sample sample(String[] cells, long timeMs) {
    Telemetry.Signal signal = Telemetry.Signal.valueOf(cells[2].toUpperCase(Locale.ROOT));
    return new Telemetry.Sample(cells[1], signal, Double.parseDouble(cells[3]), timeMs, true);
  }
}
