package io.gridloop.grid.cases.psse;

import static java.util.Objects.requireNonNull;

import io.gridloop.grid.Branch;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Regulation;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.cases.draft.DraftBus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The buses of a PSS/E case. One that substation data describes becomes that substation's nodes,
 * with its switching devices as breakers, and its equipment goes on the node that the terminal data
 * names.
 */
final class Buses {
  static final int LOAD = 1;
  static final int SWING = 3;
  static final int ISOLATED = 4;

  private record Node(int substation, int number) {}

  /** A piece of equipment at a bus: its kind's letter, the other buses that it has, and its id. */
  private record Terminal(int bus, String kind, List<Integer> others, String id) {
    static Terminal of(int bus, String kind, String id, int... others) {
      return new Terminal(
          bus,
          kind.strip().toUpperCase(Locale.ROOT),
          Arrays.stream(others).filter(other -> other != 0).sorted().boxed().toList(),
          id.strip());
    }
  }

  private final Tables tables;
  private final Draft draft;
  private final Map<Integer, Row> rows = new LinkedHashMap<>();
  private final Map<Integer, DraftBus> byNumber = new HashMap<>();
  private final Map<Node, DraftBus> byNode = new HashMap<>();
  private final Map<Node, String> levelOfNode = new HashMap<>();
  private final Map<Integer, Integer> substationOf = new HashMap<>();
  private final Map<Terminal, Node> terminals = new HashMap<>();

  Buses(Tables tables, Draft draft, int revision) {
    this.tables = tables;
    this.draft = draft;
    Map<Integer, List<Row>> nodes = new HashMap<>();
    tables.each(
        "bus",
        row -> {
          if (rows.putIfAbsent(row.bus("ibus"), row) != null) {
            throw new InputException("B" + row.bus("ibus") + " is defined twice");
          }
        });
    tables.each(
        "subnode",
        row -> {
          row(row.bus("ibus"));
          nodes.computeIfAbsent(row.bus("ibus"), unused -> new ArrayList<>()).add(row);
          substationOf.put(row.bus("ibus"), row.whole("isub", 0));
        });
    tables.each(
        "subterm",
        row ->
            terminals.put(
                Terminal.of(
                    row.bus("ibus"),
                    row.text("type", ""),
                    row.text("eqid", "1"),
                    row.bus("jbus"),
                    row.bus("kbus")),
                node(row, "inode")));
    Set<Node> equipped = new HashSet<>(terminals.values());
    Map<Integer, String> levels = nodes.isEmpty() ? Map.of() : levels();
    tables.each(
        "bus",
        row -> {
          int number = row.bus("ibus");
          List<DraftBus> parts =
              nodes.containsKey(number)
                  ? addNodes(row, nodes.get(number), levels.getOrDefault(number, ""), equipped)
                  : List.of(add("B" + number, row, row));
          byNumber.put(number, parts.get(0));
          parts.get(0).addShunt(row.number("gl", 0), row.number("bl", 0));
          if (revision >= 33 && row.number("nvhi", 1.1) > 0) {
            parts.forEach(
                part ->
                    part.setLimits(
                        draft.range(
                            part.id(),
                            "voltage",
                            row.number("nvlo", 0.9),
                            row.number("nvhi", 1.1))));
          }
        });
    tables.each("subswd", this::addSwitch);
    Map<Integer, List<DraftBus>> bySubstation = new HashMap<>();
    byNode.forEach(
        (node, bus) ->
            bySubstation.computeIfAbsent(node.substation(), unused -> new ArrayList<>()).add(bus));
    tables.each(
        "sub",
        row ->
            bySubstation
                .getOrDefault(row.whole("isub", 0), List.of())
                .forEach(bus -> bus.setLocation(row.number("lati", 0), row.number("long", 0))));
  }

  private DraftBus add(String id, Row bus, Row own) {
    DraftBus added = draft.addBus(id, bus.text("name", "").strip(), bus.number("baskv", 0));
    added.setVoltage(own.number("vm", bus.number("vm", 1)), own.number("va", bus.number("va", 0)));
    added.setInService(bus.code("ide", LOAD, ISOLATED, LOAD) != ISOLATED && own.inService());
    return added;
  }

  /** Busbars come first, so that joined nodes go by a busbar's id. */
  private List<DraftBus> addNodes(Row bus, List<Row> nodes, String level, Set<Node> equipped) {
    List<DraftBus> added = new ArrayList<>();
    Function<Row, String> order =
        row ->
            row.check(
                () ->
                    equipped.contains(node(row, "inode"))
                        ? String.format(Locale.ROOT, "~%09d", row.whole("inode", 0))
                        : String.valueOf(row.whole("inode", 0)));
    for (Row row : nodes.stream().sorted(Comparator.comparing(order)).toList()) {
      Node node = node(row, "inode");
      added.add(
          add(level + (equipped.contains(node) ? "_" : "-Busbar-") + node.number(), bus, row));
      byNode.put(node, added.get(added.size() - 1));
      levelOfNode.put(node, level);
    }
    return added;
  }

  private void addSwitch(Row row) {
    Node from = node(row, "inode");
    Node to = node(row, "jnode");
    String id =
        levelOfNode.get(from)
            + "-Sw-"
            + from.number()
            + "-"
            + to.number()
            + "-"
            + row.text("swdid", "1");
    draft.add(Branch.breaker(id, at(from).id(), at(to).id(), row.whole("stat", 1) != 0));
    if (row.number("rate1", 0) > 0) {
      draft.tally("the ratings of switching devices inside substations are not used", id);
    }
  }

  /** A voltage level goes by all its buses: those of one base voltage that share a site. */
  private Map<Integer, String> levels() {
    Map<Integer, Integer> site = new HashMap<>();
    UnaryOperator<Integer> root =
        bus ->
            Stream.iterate(bus, Objects::nonNull, site::get)
                .reduce((first, last) -> last)
                .orElseThrow();
    BiConsumer<Integer, Integer> join =
        (one, other) -> {
          if (other != 0 && !root.apply(one).equals(root.apply(other))) {
            site.put(root.apply(other), root.apply(one));
          }
        };
    Map<Integer, Integer> firstOfSubstation = new HashMap<>();
    substationOf.forEach(
        (bus, substation) ->
            join.accept(firstOfSubstation.computeIfAbsent(substation, unused -> bus), bus));
    tables.each(
        "transformer",
        row -> List.of("jbus", "kbus").forEach(end -> join.accept(row.bus("ibus"), row.bus(end))));
    Map<Integer, String> names = new HashMap<>();
    rows.keySet().stream()
        .sorted()
        .collect(
            Collectors.groupingBy(
                bus -> root.apply(bus) + " " + row(bus).check(() -> row(bus).number("baskv", 0))))
        .values()
        .forEach(
            level ->
                level.forEach(
                    bus ->
                        names.put(
                            bus,
                            level.stream()
                                .map(String::valueOf)
                                .collect(Collectors.joining("-", "VL", "")))));
    return names;
  }

  private static Node node(Row row, String field) {
    return new Node(row.whole("isub", 0), row.whole(field, 0));
  }

  private DraftBus at(Node node) {
    DraftBus bus = byNode.get(node);
    if (bus == null) {
      throw new InputException("substation " + node.substation() + " has no node " + node.number());
    }
    return bus;
  }

  private Row row(int number) {
    Row row = rows.get(number);
    if (row == null) {
      throw new InputException("there is no bus " + number);
    }
    return row;
  }

  int type(int number) {
    return row(number).whole("ide", LOAD);
  }

  /** Where equipment of a kind, by the letter that terminal data gives it, meets a bus. */
  DraftBus of(int number, String kind, String id, int... otherBuses) {
    row(number);
    Node node = terminals.get(Terminal.of(number, kind, id, otherBuses));
    return node != null ? at(node) : requireNonNull(byNumber.get(number));
  }

  /**
   * What a device at one bus regulates. A swing bus holds its own voltage, and takes no help.
   *
   * @param remote 0 for its own bus
   * @param node 0 for any of that bus
   */
  Regulation regulation(int own, int remote, int node, double share) {
    if (remote == 0 || remote == own || type(own) == SWING || type(remote) >= SWING) {
      return new Regulation("", share);
    }
    Integer substation = substationOf.get(remote);
    return new Regulation(
        (node != 0 && substation != null ? at(new Node(substation, node)) : of(remote, "", ""))
            .id(),
        share);
  }
}
