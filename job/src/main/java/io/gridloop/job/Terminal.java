package io.gridloop.job;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a job has of the process around it.
 *
 * @param interactive whether a person is watching, so that a progress bar makes sense
 */
public record Terminal(
    PrintWriter out,
    PrintWriter err,
    Map<String, String> environment,
    Stop stop,
    boolean interactive) {

  /** The same, but what it says goes nowhere. Progress and complaints still show. */
  public Terminal quiet() {
    return new Terminal(new PrintWriter(Writer.nullWriter()), err, environment, stop, interactive);
  }

  public void say(String line) {
    out.println(Text.printable(line));
  }

  public void complain(String message) {
    err.println("gridloop: " + Text.printable(message));
  }

  /** Columns are as wide as their widest cell, and those that hold numbers are set right. */
  public void table(List<String> header, List<List<String>> rows) {
    List<List<String>> all = Stream.concat(Stream.of(header), rows.stream()).toList();
    for (List<String> row : all) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < header.size(); i++) {
        int column = i;
        int width = all.stream().mapToInt(cells -> cells.get(column).length()).max().orElse(0);
        boolean numeric = rows.stream().allMatch(cells -> cells.get(column).matches("[-+0-9.e]*"));
        String padding = " ".repeat(width - row.get(column).length());
        line.append(numeric ? padding + row.get(column) : row.get(column) + padding).append("  ");
      }
      say(line.toString().stripTrailing());
    }
  }
}
