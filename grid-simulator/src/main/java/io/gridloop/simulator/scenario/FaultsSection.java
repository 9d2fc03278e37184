package io.gridloop.simulator.scenario;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads a scenario's {@code faults}. */
final class FaultsSection {
  private static final int MAX_DELAY_S = 3600;
  private static final double MAX_SKEW_S = 4e9;

  private FaultsSection() {}

  static Faults read(Node faults, Grid grid) {
    faults.withKeys(
        "seed",
        "drop_measurements",
        "duplicate_measurements",
        "delay_s",
        "drop_commands",
        "duplicate_commands",
        "delay_commands_s",
        "drop_topology",
        "delay_topology_s",
        "stale_branches",
        "susceptance_error",
        "flow_noise",
        "voltage_noise_pu",
        "schedule");
    return new Faults(
        (long) faults.get("seed").number(-9e15, 9e15, 1),
        link(faults, "drop_measurements", "duplicate_measurements", "delay_s"),
        link(faults, "drop_commands", "duplicate_commands", "delay_commands_s"),
        link(faults, "drop_topology", "duplicate_topology", "delay_topology_s"),
        faults.get("stale_branches").whole(0, grid.branches().size(), 0),
        faults.get("susceptance_error").number(0, 1, 0),
        faults.get("flow_noise").number(0, 1, 0),
        faults.get("voltage_noise_pu").number(0, 0.1, 0),
        faults.get("schedule").items().stream().map(item -> scheduled(item, grid)).toList());
  }

  private static Faults.Link link(Node faults, String drop, String duplicate, String delay) {
    return new Faults.Link(
        faults.get(drop).number(0, 1, 0),
        faults.get(duplicate).number(0, 1, 0),
        faults.get(delay).number(0, MAX_DELAY_S, 0));
  }

  private static Faults.Scheduled scheduled(Node item, Grid grid) {
    item.withKeys(
        "at_s",
        "until_s",
        "blackout",
        "frozen",
        "skew_s",
        "sources",
        "stuck",
        "bad_quality",
        "gross_error",
        "quantity",
        "factor",
        "offset",
        "swapped",
        "controller_late_s");
    String kind =
        item.oneKeyOf(
            "blackout",
            "frozen",
            "skew_s",
            "stuck",
            "bad_quality",
            "gross_error",
            "swapped",
            "controller_late_s");
    Faults.Fault fault =
        switch (kind) {
          case "blackout" -> new Faults.Blackout(sources(alone(item, kind), grid));
          case "frozen" -> new Faults.Frozen(sources(alone(item, kind), grid));
          case "swapped" -> swapped(alone(item, kind), grid);
          case "controller_late_s" ->
              new Faults.LateController(alone(item, kind).whole(1, MAX_DELAY_S));
          case "skew_s" ->
              new Faults.Skew(
                  sources(
                      item.withKeys("at_s", "until_s", "skew_s", "sources").get("sources"), grid),
                  item.get("skew_s").number(-MAX_SKEW_S, MAX_SKEW_S));
          case "stuck" ->
              new Faults.Stuck(element(item.get(kind), grid).id(), quantityOrAll(item, kind, grid));
          case "bad_quality" ->
              new Faults.BadQuality(
                  element(item.get(kind), grid).id(), quantityOrAll(item, kind, grid));
          default ->
              new Faults.GrossError(
                  element(item.get("gross_error"), grid).id(),
                  quantity(
                      item.withKeys(
                          "at_s", "until_s", "gross_error", "quantity", "factor", "offset"),
                      "gross_error",
                      grid),
                  item.get("factor").number(-1e9, 1e9, 1),
                  item.get("offset").number(-1e9, 1e9, 0));
        };
    int atS = item.get("at_s").whole(0, ScenarioFile.MAX_DURATION_S, 0);
    return new Faults.Scheduled(
        atS, item.get("until_s").whole(atS + 1, Scenario.NEVER, Scenario.NEVER), fault);
  }

  /** The value of a fault that takes no other key but its times. */
  private static Node alone(Node item, String key) {
    return item.withKeys("at_s", "until_s", key).get(key);
  }

  private static Faults.Swapped swapped(Node pair, Grid grid) {
    List<String> ids =
        pair.items().stream()
            .map(name -> name.check(() -> grid.element(name.text(), Branch.class)))
            .filter(branch -> branch.metered() && !branch.isBreaker())
            .map(Branch::id)
            .distinct()
            .toList();
    if (ids.size() != 2 || pair.items().size() != 2) {
      throw pair.fault("name two different branches that have flow meters");
    }
    return new Faults.Swapped(ids.get(0), ids.get(1));
  }

  private static String quantityOrAll(Node item, String elementKey, Grid grid) {
    return item.withKeys("at_s", "until_s", elementKey, "quantity").get("quantity").isGiven()
        ? quantity(item, elementKey, grid)
        : "";
  }

  private static Set<String> sources(Node node, Grid grid) {
    if (!node.isGiven() || (!node.isList() && node.text().equals("all"))) {
      return Set.of();
    }
    List<Node> names = node.isList() ? node.items() : List.of(node);
    if (names.isEmpty()) {
      throw node.fault("name at least one bus, or write 'all'");
    }
    return names.stream()
        .map(name -> name.check(() -> grid.element(name.text(), Bus.class).id()))
        .collect(Collectors.toSet());
  }

  private static String quantity(Node item, String elementKey, Grid grid) {
    Element element = element(item.get(elementKey), grid);
    Node quantity = item.get("quantity");
    if (element instanceof Branch) {
      return quantity.choice("p_from_mw", "q_from_mvar", "p_to_mw", "q_to_mvar");
    }
    return element instanceof Bus
        ? quantity.choice("v_pu", "p_mw", "q_mvar")
        : quantity.choice("p_mw", "q_mvar");
  }

  private static Element element(Node id, Grid grid) {
    return id.check(() -> grid.element(id.text()));
  }
}
