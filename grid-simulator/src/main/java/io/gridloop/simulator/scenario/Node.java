package io.gridloop.simulator.scenario;

import io.gridloop.grid.InputException;
import io.gridloop.grid.Spelling;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** A value of a YAML or JSON file that knows its line and its key, for errors that name both. */
public final class Node {
  private static final int MAX_DEPTH = 16;
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

  private final int line;
  private final String key;
  private @Nullable String text;
  private @Nullable List<Node> items;
  private @Nullable Map<String, Node> entries;

  private Node(int line, String key) {
    this.line = line;
    this.key = key;
  }

  /**
   * Throws {@link InputException}, naming the line, unless the text is one YAML or JSON document.
   */
  public static Node parse(String source) {
    // JSON may be indented with tabs, which YAML forbids.
    String yaml = source.stripLeading().startsWith("{") ? source.replace('\t', ' ') : source;
    try {
      Iterator<Event> events =
          new Parse(LoadSettings.builder().setCodePointLimit(Integer.MAX_VALUE).build())
              .parseString(yaml)
              .iterator();
      events.next();
      if (events.next().getEventId() == Event.ID.StreamEnd) {
        throw new InputException("the file is empty");
      }
      Node root = read(events.next(), events, "", 0, new HashMap<>());
      events.next();
      Event after = events.next();
      if (after.getEventId() != Event.ID.StreamEnd) {
        throw new Node(lineOf(after.getStartMark()), "").fault("a file holds one document only");
      }
      return root;
    } catch (MarkedYamlEngineException e) {
      throw new Node(lineOf(e.getProblemMark()), "")
          .fault("not valid YAML or JSON: " + e.getProblem());
    } catch (YamlEngineException e) {
      throw new InputException(
          "not valid YAML or JSON: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
  }

  private static int lineOf(Optional<Mark> mark) {
    return mark.map(Mark::getLine).orElse(0) + 1;
  }

  private static Node read(
      Event start, Iterator<Event> events, String key, int depth, Map<String, Node> anchors) {
    Node node = new Node(lineOf(start.getStartMark()), key);
    if (depth > MAX_DEPTH) {
      throw node.fault("nested more than " + MAX_DEPTH + " deep");
    }
    if (start instanceof AliasEvent alias) {
      return Optional.ofNullable(anchors.get(alias.getAlias().getValue()))
          .orElseThrow(() -> node.fault("no such anchor"));
    }
    if (start instanceof ScalarEvent scalar) {
      node.text =
          scalar.isPlain() && NULLS.contains(scalar.getValue()) ? null : scalar.getValue().strip();
    } else if (start.getEventId() == Event.ID.SequenceStart) {
      List<Node> items = new ArrayList<>();
      for (Event next = events.next();
          next.getEventId() != Event.ID.SequenceEnd;
          next = events.next()) {
        items.add(read(next, events, key, depth + 1, anchors));
      }
      node.items = items;
    } else {
      Map<String, Node> entries = new LinkedHashMap<>();
      for (Event next = events.next();
          next.getEventId() != Event.ID.MappingEnd;
          next = events.next()) {
        Node name = read(next, events, key, depth + 1, anchors);
        Node value =
            read(
                events.next(),
                events,
                key.isEmpty() ? name.text() : key + "." + name.text(),
                depth + 1,
                anchors);
        if (entries.put(name.text(), value) != null) {
          throw name.fault("'" + name.text() + "' is given twice");
        }
      }
      node.entries = entries;
    }
    ((NodeEvent) start).getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), node));
    return node;
  }

  public InputException fault(String cause) {
    return new InputException(cause).at("line " + line + (key.isEmpty() ? "" : ", " + key));
  }

  /** Runs a step, and puts this node's place in front of its error. */
  public <T> T check(Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      String message = String.valueOf(e.getMessage());
      throw message.startsWith("line ") ? e : fault(message);
    }
  }

  /** False for a key that is absent or null. */
  public boolean isGiven() {
    return text != null || items != null || entries != null;
  }

  boolean isMapping() {
    return entries != null;
  }

  boolean isList() {
    return items != null;
  }

  /** A mapping's entries; none if it is not given. */
  public Map<String, Node> entries() {
    if (entries == null && isGiven()) {
      throw fault("expected keys and values");
    }
    return entries == null ? Map.of() : entries;
  }

  /** Refuses any key but these, naming the nearest. */
  Node withKeys(String... known) {
    entries()
        .forEach(
            (name, value) -> {
              if (!List.of(known).contains(name)) {
                throw new Node(value.line, key)
                    .fault(
                        String.valueOf(Spelling.unknown("key", name, List.of(known)).getMessage()));
              }
            });
    return this;
  }

  Node get(String name) {
    return entries().getOrDefault(name, new Node(line, key.isEmpty() ? name : key + "." + name));
  }

  /** Which of these keys is given. Exactly one must be. */
  String oneKeyOf(String... names) {
    List<String> given = Arrays.stream(names).filter(name -> get(name).isGiven()).toList();
    if (given.size() != 1) {
      throw fault("give exactly one of " + String.join(", ", names));
    }
    return given.get(0);
  }

  List<Node> items() {
    if (items == null && isGiven()) {
      throw fault("expected a list");
    }
    return items == null ? List.of() : items;
  }

  public String text() {
    if (text == null) {
      throw fault(isGiven() ? "expected a single value" : "a value is missing");
    }
    return text;
  }

  /** One of these words; the first if it is not given. */
  String choice(String... words) {
    String word = isGiven() ? text().toLowerCase(Locale.ROOT) : words[0];
    if (!List.of(words).contains(word)) {
      throw fault("expected " + String.join(" or ", words) + ", not '" + text() + "'");
    }
    return word;
  }

  boolean flag(boolean orElse) {
    return switch (isGiven() ? text().toLowerCase(Locale.ROOT) : String.valueOf(orElse)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw fault("expected true or false, not '" + text() + "'");
    };
  }

  double number(double min, double max, double orElse) {
    return isGiven() ? number(min, max) : orElse;
  }

  double number(double min, double max) {
    double value;
    try {
      value = new BigDecimal(text()).doubleValue();
    } catch (NumberFormatException e) {
      throw fault(
          "expected a number, not '"
              + text()
              + "'"
              + (text().contains(",") ? "; write decimals with a point" : ""));
    }
    if (value < min || value > max) {
      throw fault("expected a number from " + plain(min) + " to " + plain(max) + ", not " + text());
    }
    return value;
  }

  int whole(int min, int max, int orElse) {
    return isGiven() ? whole(min, max) : orElse;
  }

  int whole(int min, int max) {
    double value = number(min, max);
    if (value != Math.rint(value)) {
      throw fault("expected a whole number, not " + text());
    }
    return (int) value;
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
