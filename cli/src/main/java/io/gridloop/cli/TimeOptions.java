package io.gridloop.cli;

import io.gridloop.grid.Spelling;
import io.gridloop.scada.TimeText;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read times that do not say everything themselves. */
final class TimeOptions {
  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "For times that have none, such as UTC, Europe/Berlin or +01:00.")
  private @Nullable String zone;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "For dates such as 02/03/2026.")
  private TimeText.@Nullable DateOrder order;

  TimeText reader() {
    try {
      return new TimeText(Optional.ofNullable(zone).map(ZoneId::of), Optional.ofNullable(order));
    } catch (DateTimeException e) {
      throw Spelling.unknown(
          "time zone", String.valueOf(zone), new TreeSet<>(ZoneId.getAvailableZoneIds()));
    }
  }
}
