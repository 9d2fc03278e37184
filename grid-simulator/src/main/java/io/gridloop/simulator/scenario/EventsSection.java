package io.gridloop.simulator.scenario;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.schemas.avro.Mode;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads a scenario's {@code events}, and the {@code mode} that it starts in. */
final class EventsSection {
  private EventsSection() {}

  static List<Event> read(Node root, Grid grid, int durationS) {
    return Stream.concat(
            Stream.of(root.get("mode"))
                .filter(Node::isGiven)
                .map(node -> new Event.SetMode(0, mode(node))),
            root.get("events").items().stream().map(item -> event(item, grid, durationS)))
        .toList();
  }

  private static Mode mode(Node node) {
    return Mode.valueOf(
        node.choice("closed-loop", "advisory", "off").toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  private static Event event(Node item, Grid grid, int durationS) {
    item.withKeys("at_s", "trip", "close", "add_load", "mode", "mw", "mvar");
    int atS = item.get("at_s").whole(0, ScenarioFile.MAX_DURATION_S);
    if (atS > durationS) {
      throw item.get("at_s").fault("this is after the end of the run; duration_s is " + durationS);
    }
    String kind = item.oneKeyOf("trip", "close", "add_load", "mode");
    Node element = item.get(kind);
    if (kind.equals("add_load")) {
      return new Event.AddLoad(
          atS,
          element.check(() -> grid.element(element.text(), Bus.class).id()),
          item.get("mw").number(-ScenarioFile.MAX_POWER, ScenarioFile.MAX_POWER, 0),
          item.get("mvar").number(-ScenarioFile.MAX_POWER, ScenarioFile.MAX_POWER, 0));
    }
    if (item.get("mw").isGiven() || item.get("mvar").isGiven()) {
      throw item.fault("mw and mvar go with add_load only");
    }
    if (kind.equals("mode")) {
      return new Event.SetMode(atS, mode(element));
    }
    if (element.check(() -> grid.element(element.text())) instanceof Bus) {
      throw element.fault("only a branch or a generator can be switched");
    }
    return new Event.Switch(atS, grid.element(element.text()).id(), kind.equals("close"));
  }
}
