package io.gridloop.scada.messages;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.grid.InputException;
import io.gridloop.grid.text.Table;
import io.gridloop.grid.text.TextFile;
import io.gridloop.job.CsvFile;
import io.gridloop.job.Terminal;
import io.gridloop.job.Text;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Reading;
import java.util.ArrayList;
import java.util.List;

/** Shows what a file of sample records would become. */
public final class SampleTrial {
  private static final int MAX_MEBIBYTES = 4;
  private static final int MAX_ROWS = 500;

  private SampleTrial() {}

  /** The file holds one record, or one on each line. Returns whether none was rejected. */
  public static boolean print(TextFile file, SampleReader reader, Terminal terminal) {
    String text = file.read(MAX_MEBIBYTES);
    List<String> lines = text.lines().toList();
    String first =
        text.strip()
            .lines()
            .findFirst()
            .orElseThrow(() -> new InputException(file.path() + ": the file is empty"))
            .strip();
    List<String> records = first.endsWith("}") || first.endsWith("]") ? lines : List.of(text);
    List<List<String>> rows = new ArrayList<>();
    List<String> remarks = new ArrayList<>();
    boolean rejected = false;
    for (int i = 0; i < records.size(); i++) {
      if (records.get(i).isBlank()) {
        continue;
      }
      String line = String.valueOf(i + 1);
      SampleReader.Content content = reader.read(null, records.get(i).getBytes(UTF_8));
      content.measurements().values().forEach(measurement -> describe(line, measurement, rows));
      content
          .faults()
          .forEach(
              (cause, details) ->
                  remarks.add(
                      "Line "
                          + line
                          + " is rejected as "
                          + cause
                          + ": "
                          + details.get(0)
                          + (details.size() > 1 ? "; " + details.size() + " samples in all" : "")));
      if (!content.unmappedTags().isEmpty()) {
        remarks.add(
            "Line "
                + line
                + " has tags that are not mapped: "
                + Text.some(content.unmappedTags(), 10));
      }
      rejected |= !content.faults().isEmpty();
    }
    terminal.table(
        List.of("line", "time", "element", "quantity", "value", "quality"),
        rows.subList(0, Math.min(rows.size(), MAX_ROWS)));
    terminal.say(
        rows.size()
            + " readings"
            + (rows.size() > MAX_ROWS ? ", of which the first " + MAX_ROWS + " are shown" : ""));
    remarks.stream().limit(MAX_ROWS).forEach(terminal::say);
    return !rejected;
  }

  private static void describe(String line, Measurement measurement, List<List<String>> rows) {
    for (Reading reading : measurement.getReadings()) {
      rows.add(
          List.of(
              line,
              reading.getTime().toString(),
              reading.getElement(),
              Table.key(reading.getQuantity().name()),
              CsvFile.fixed(reading.getValue(), 4),
              Table.key(reading.getQuality().name())));
    }
    if (measurement.getHeartbeat() != null) {
      rows.add(
          List.of(
              line,
              measurement.getHeartbeat().toString(),
              measurement.getSource(),
              "heartbeat",
              "",
              "good"));
    }
  }
}
