package io.gridloop.cli;

import io.gridloop.console.Words;
import io.gridloop.streams.StreamsRunner;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.reflect.Constructor;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;

/**
 * What a command has of the process around it.
 *
 * @param interactive whether a person is watching, so that a progress bar makes sense
 */
record Session(
    PrintWriter out,
    PrintWriter err,
    Map<String, String> environment,
    Stop stop,
    boolean interactive) {

  /** Picocli's factory: a command or mixin gets the session if its constructor asks for it. */
  <K> K create(Class<K> type) throws Exception {
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (List.of(constructor.getParameterTypes()).equals(List.of(Session.class))) {
        return type.cast(constructor.newInstance(this));
      }
    }
    return CommandLine.defaultFactory().create(type);
  }

  /** The same, but what it says goes nowhere. Progress and complaints still show. */
  Session quiet() {
    return new Session(new PrintWriter(Writer.nullWriter()), err, environment, stop, interactive);
  }

  void say(String line) {
    out.println(Words.printable(line));
  }

  void complain(String message) {
    err.println("gridloop: " + Words.printable(message));
  }

  /**
   * Says when an application is ready, and returns on a stop. Throws if the application fails
   * first.
   */
  void serve(StreamsRunner application, String readyLine) {
    boolean announced = false;
    while (!stop.await(Duration.ofMillis(50))) {
      application.requireAlive();
      if (!announced && application.isReady()) {
        announced = true;
        say(readyLine);
      }
    }
  }

  /** Columns are as wide as their widest cell, and those that hold numbers are set right. */
  void table(List<String> header, List<List<String>> rows) {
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
