package io.gridloop.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;

/** The pages' own files, and the libraries that they use, all from the class path. */
final class Assets {
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "uplot.js", "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot.iife.min.js",
          "uplot.css", "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot.min.css",
          "d3.js", "/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js");

  private Assets() {}

  static Optional<String> find(String name) {
    if (!name.matches("[a-z0-9]+\\.(html|css|js)")) {
      return Optional.empty();
    }
    try (InputStream in =
        Assets.class.getResourceAsStream(
            LIBRARIES.getOrDefault(name, "/io/gridloop/console/" + name))) {
      return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
