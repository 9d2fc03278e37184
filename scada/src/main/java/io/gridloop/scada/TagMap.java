package io.gridloop.scada;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Device;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Spelling;
import io.gridloop.grid.text.Table;
import io.gridloop.grid.text.TextFile;
import io.gridloop.schemas.avro.Quantity;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says what each of a plant's tags measures. A value is the tag's number × scale + offset. */
public final class TagMap {
  private static final List<String> COLUMNS =
      List.of("tag", "element", "quantity", "scale", "offset", "source", "grid", "states", "node");
  private static final int MAX_ID_LENGTH = 256;
  private static final String HEARTBEAT = "heartbeat";

  /**
   * One tag.
   *
   * @param quantity empty for a tag whose every sample is its source's heartbeat
   * @param source empty unless the map names one, as for {@code grid}
   * @param states whether each of a switch's states is closed; empty unless the map says
   * @param node its OPC UA node; by default its name
   */
  public record Tag(
      String name,
      String element,
      Optional<Quantity> quantity,
      double scale,
      double offset,
      String source,
      String grid,
      Map<String, Boolean> states,
      String node,
      long line) {
    /** For a value that names its element and quantity itself. */
    public static Tag of(String element, Quantity quantity) {
      return new Tag(element, element, Optional.of(quantity), 1, 0, "", "", Map.of(), "", 0);
    }

    public boolean isPosition() {
      return quantity.orElse(null) == Quantity.IN_SERVICE;
    }

    public double convert(double number) {
      return number * scale + offset;
    }
  }

  /** A tag that is written to the plant. Its number is (value − offset) ÷ scale. */
  public record Output(Kind kind, Tag tag) {
    /** The last three are for the whole grid. */
    public enum Kind {
      SET_P_MW,
      SET_V_PU,
      SET_POSITION,
      SEQUENCE,
      EXPIRES_AT,
      WATCHDOG;

      public boolean isOfElement() {
        return this == SET_P_MW || this == SET_V_PU || this == SET_POSITION;
      }
    }
  }

  private final Path file;
  private final List<Output> outputs = new ArrayList<>();
  private int undecided;
  private final List<String> header;
  private final Map<String, List<String>> rows = new LinkedHashMap<>();
  private final Map<String, List<String>> namesByMeter = new HashMap<>();
  private final Map<String, Tag> tags = new LinkedHashMap<>();
  private final Map<String, List<Tag>> byLowerCase = new HashMap<>();

  /** Throws {@link InputException} naming the line of the first fault. */
  public TagMap(TextFile text) {
    file = text.path();
    try (Table table =
        new Table(
            text,
            names ->
                Stream.of("tag", "element", "quantity")
                    .allMatch(key -> Table.find(names, key) >= 0),
            "the columns tag, element, quantity and scale")) {
      header = List.copyOf(table.header());
      List<String> keys = table.header().stream().map(Table::key).toList();
      for (String key : keys) {
        // Other columns are the user's own, unless one looks like a slip for a column that changes
        // values.
        if (!COLUMNS.contains(key) && key.matches("sca.*|.*factor|multiplier|off?se.*")) {
          throw table.fault(String.valueOf(Spelling.unknown("column", key, COLUMNS).getMessage()));
        }
      }
      Map<String, Long> lines = new HashMap<>();
      while (table.next()) {
        // A spreadsheet's mark for text that looks like a formula is no part of it.
        List<String> row =
            IntStream.range(0, keys.size())
                .mapToObj(column -> table.text(column).replaceFirst("^'(?=[-=+@])", ""))
                .toList();
        UnaryOperator<String> cell = key -> keys.contains(key) ? row.get(keys.indexOf(key)) : "";
        if (cell.apply("element").isEmpty() && cell.apply("quantity").isEmpty()) {
          undecided++;
          continue;
        }
        String role = Table.key(cell.apply("quantity"));
        Optional<Output.Kind> output =
            Arrays.stream(Output.Kind.values())
                .filter(kind -> kind.name().equalsIgnoreCase(role))
                .findAny();
        Optional<Quantity> quantity =
            role.equals(HEARTBEAT) || output.isPresent()
                ? Optional.empty()
                : Optional.of(table.check(() -> quantity(cell.apply("quantity"))));
        Tag tag =
            new Tag(
                cell.apply("tag"),
                cell.apply("element"),
                quantity,
                table.number(keys.indexOf("scale"), 1),
                table.number(keys.indexOf("offset"), 0),
                cell.apply("source"),
                cell.apply("grid"),
                quantity.orElse(null) == Quantity.IN_SERVICE
                    ? table.check(() -> Positions.states(cell.apply("states")))
                    : Map.of(),
                cell.apply("node").isEmpty() ? cell.apply("tag") : cell.apply("node"),
                table.line());
        if (tag.element().length() > MAX_ID_LENGTH) {
          throw table.fault("an element's id has at most " + MAX_ID_LENGTH + " characters");
        }
        if (cell.apply("tag").isEmpty() || tag.scale() == 0) {
          throw table.fault("a row needs a tag, and a scale other than 0");
        }
        Long earlier = lines.put(tag.name(), tag.line());
        if (earlier != null) {
          throw table.fault("the tag '" + tag.name() + "' is already mapped on line " + earlier);
        }
        rows.put(tag.name(), row);
        output.ifPresentOrElse(kind -> outputs.add(new Output(kind, tag)), () -> add(tag));
      }
    }
  }

  private void add(Tag tag) {
    tags.put(tag.name(), tag);
    byLowerCase
        .computeIfAbsent(tag.name().toLowerCase(Locale.ROOT), key -> new ArrayList<>())
        .add(tag);
    namesByMeter
        .computeIfAbsent(
            tag.quantity().map(Quantity::name).orElse("") + " " + tag.element(),
            key -> new ArrayList<>())
        .add(tag.name());
  }

  /** A quantity as files write it, such as {@code p_from_mw}. */
  public static Quantity quantity(String name) {
    List<Quantity> known =
        Arrays.stream(Quantity.values()).filter(quantity -> quantity != Quantity.UNKNOWN).toList();
    return known.stream()
        .filter(quantity -> quantity.name().equalsIgnoreCase(Table.key(name)))
        .findAny()
        .orElseThrow(
            () ->
                Spelling.unknown(
                    "quantity",
                    name,
                    known.stream().map(quantity -> Table.key(quantity.name())).toList()));
  }

  /**
   * Throws {@link InputException} unless the grid has such an element, and that kind has the
   * quantity.
   */
  public static void check(Grid grid, String id, Quantity quantity) {
    int device = grid.devices().indexOf(id);
    boolean fits =
        device >= 0
            ? quantity == Quantity.POSITION
                || quantity == Quantity.SCHEDULE
                || (quantity == Quantity.STORED_MWH
                    && grid.devices().get(device).kind() == Device.Kind.BATTERY)
            : switch (quantity) {
              case FREQUENCY_HZ -> true;
              case V_PU -> grid.element(id) instanceof Bus;
              case P_FROM_MW, Q_FROM_MVAR, P_TO_MW, Q_TO_MVAR -> grid.element(id) instanceof Branch;
              case P_MW, Q_MVAR -> !(grid.element(id) instanceof Branch);
              case V_TARGET_PU, SCHEDULE -> grid.element(id) instanceof Generator;
              case IN_SERVICE -> !(grid.element(id) instanceof Bus);
              case POSITION, STORED_MWH -> grid.devices().named(id).id().equals(id);
              case UNKNOWN -> false;
            };
    if (!fits) {
      throw new InputException(id + " has no quantity " + Table.key(quantity.name()));
    }
  }

  /** Throws {@link InputException}, naming the line, if a tag does not fit the grid. */
  public void check(Grid grid) {
    check(tag -> grid);
  }

  /** The same, for a map that serves several grids. */
  public void check(Function<Tag, Grid> gridOf) {
    for (Tag tag : tags.values()) {
      at(
          tag,
          () ->
              tag.quantity()
                  .ifPresent(quantity -> check(gridOf.apply(tag), tag.element(), quantity)));
    }
    for (Output output : outputs) {
      Tag tag = output.tag();
      if (output.kind() == Output.Kind.SET_P_MW || output.kind() == Output.Kind.SET_V_PU) {
        at(tag, () -> gridOf.apply(tag).element(tag.element(), Generator.class));
      } else if (output.kind() == Output.Kind.SET_POSITION) {
        at(tag, () -> gridOf.apply(tag).devices().named(tag.element()));
      }
    }
  }

  /** Runs a check, and puts the tag's place in front of its error. */
  public void at(Tag tag, Runnable check) {
    try {
      check.run();
    } catch (InputException e) {
      throw e.at(file + ": line " + tag.line());
    }
  }

  /** Letter case counts only between tags that differ in nothing else. */
  public @Nullable Tag find(String name) {
    Tag exact = tags.get(name);
    if (exact != null) {
      return exact;
    }
    List<Tag> alike = byLowerCase.getOrDefault(name.toLowerCase(Locale.ROOT), List.of());
    return alike.size() == 1 ? alike.get(0) : null;
  }

  public List<Output> outputs() {
    return Collections.unmodifiableList(outputs);
  }

  /** How many rows have neither an element nor a quantity yet, as in a draft. */
  public int undecided() {
    return undecided;
  }

  /** Those that are read from the plant. */
  public Collection<Tag> tags() {
    return Collections.unmodifiableCollection(tags.values());
  }

  /** The tags of a {@link Quantity}, given by its name, of an element. */
  public List<String> namesOf(String element, String quantity) {
    return namesByMeter.getOrDefault(quantity + " " + element, List.of());
  }

  /** As the file has it. */
  public List<String> header() {
    return header;
  }

  /** Each tag's cells, in the order of the file. */
  public Map<String, List<String>> rows() {
    return Collections.unmodifiableMap(rows);
  }
}
