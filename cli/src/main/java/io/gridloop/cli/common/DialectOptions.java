package io.gridloop.cli.common;

import io.gridloop.grid.InputException;
import io.gridloop.grid.Spelling;
import io.gridloop.scada.Dialect;
import io.gridloop.scada.Qualities;
import io.gridloop.scada.TimeText;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read exports and messages that do not say everything themselves. */
public final class DialectOptions {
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

  @Option(
      names = "--quality",
      paramLabel = "ua|classic|zero|one",
      description =
          "The scheme of quality codes: OPC UA, OPC Classic, only 0 is good, or only 1. Default:"
              + " told from the data.")
  private Qualities.@Nullable Scheme scheme;

  @Option(
      names = "--good-quality",
      split = ",",
      paramLabel = "MARK",
      description = "The codes or words that are good, for any other scheme.")
  private List<String> goodMarks = List.of();

  @Option(
      names = {"--tag-column", "--tag-field"},
      paramLabel = "NAME",
      description =
          "Where the tag is, if it is not found by itself. In JSON, dots reach into nested"
              + " objects.")
  private @Nullable String tag;

  @Option(
      names = {"--time-column", "--time-field"},
      paramLabel = "NAME",
      description = "The same for the time.")
  private @Nullable String time;

  @Option(
      names = {"--value-column", "--value-field"},
      paramLabel = "NAME",
      description = "The same for the value.")
  private @Nullable String value;

  @Option(
      names = {"--quality-column", "--quality-field"},
      paramLabel = "NAME|none",
      description = "The same for the quality. A value without one is good.")
  private @Nullable String quality;

  public Dialect dialect() {
    if (scheme != null && !goodMarks.isEmpty()) {
      throw new InputException("give either --quality or --good-quality");
    }
    return new Dialect(
        times(),
        new Qualities(Optional.ofNullable(scheme), goodMarks),
        new Dialect.Names(
            Optional.ofNullable(tag),
            Optional.ofNullable(time),
            Optional.ofNullable(value),
            Optional.ofNullable(quality)));
  }

  private TimeText times() {
    try {
      return new TimeText(Optional.ofNullable(zone).map(ZoneId::of), Optional.ofNullable(order));
    } catch (DateTimeException e) {
      throw Spelling.unknown(
          "time zone", String.valueOf(zone), new TreeSet<>(ZoneId.getAvailableZoneIds()));
    }
  }
}
