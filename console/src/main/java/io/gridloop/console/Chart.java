package io.gridloop.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * A line chart, as the page's script draws it. NaN is a gap.
 *
 * @param clock whether x is in epoch seconds, rather than seconds of a run
 */
public record Chart(String title, String unit, boolean clock, List<Double> x, List<Series> series) {
  /** One line. */
  public record Series(String name, Style style, List<Double> y) {}

  /** Only an abnormal line or a limit gets a colour. */
  public enum Style {
    NORMAL,
    ABNORMAL,
    /** A limit. */
    LIMIT,
    /** The set-point of the line before it. */
    TARGET,
    /** One of many, shown for the shape of the whole. */
    FAINT
  }

  /** Whether it shows anything but limits. */
  public boolean hasData() {
    return series.stream()
        .anyMatch(
            line -> line.style() != Style.LIMIT && line.y().stream().anyMatch(Double::isFinite));
  }

  JsonNode toJson() {
    ObjectNode json = Json.object().put("title", title).put("unit", unit).put("clock", clock);
    json.set("x", Json.numbers(x, 13));
    ArrayNode lines = json.putArray("series");
    series.forEach(
        line ->
            lines
                .addObject()
                .put("name", line.name())
                .put("style", Words.of(line.style()))
                .set("y", Json.numbers(line.y(), 7)));
    return json;
  }
}
