package io.gridloop.simulator.scenario;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.Case;
import io.gridloop.grid.internal.LoadedBuses;
import io.gridloop.grid.text.TextFile;
import io.gridloop.grid.text.TextFiles;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads scenario files, in YAML or JSON. */
public final class ScenarioFile {
  static final int MAX_DURATION_S = 366 * 86_400;

  private static final int FORMAT_VERSION = 1;
  private static final int MAX_MEBIBYTES = 4;
  static final double MAX_POWER = 1e6;

  private ScenarioFile() {}

  /** Whether the name ends as a scenario file's does. */
  public static boolean isScenario(String name) {
    return name.toLowerCase(Locale.ROOT).matches(".*\\.(ya?ml|json)");
  }

  /**
   * Reads a file and the case that it names.
   *
   * @param checkSetting refuses a key and value under {@code controller} with an {@link
   *     InputException}
   * @throws InputException naming the file, the line and the cause
   */
  public static Scenario read(Path file, BiConsumer<String, String> checkSetting) {
    return read(file, checkSetting, note -> {});
  }

  /** The same, telling of each listed outage that cannot be screened. */
  public static Scenario read(
      Path file, BiConsumer<String, String> checkSetting, Consumer<String> notes) {
    String text = TextFiles.read(file, MAX_MEBIBYTES);
    try {
      String name = file.getFileName().toString().replaceFirst("(?<=[^.])\\.[^.]*$", "");
      return parse(
          name,
          text,
          Objects.requireNonNullElse(file.getParent(), Path.of("")),
          checkSetting,
          notes);
    } catch (InputException e) {
      throw e.at(file.toString());
    }
  }

  /** As {@link #read}, for text whose case is relative to the folder. */
  public static Scenario parse(
      String name, String text, Path folder, BiConsumer<String, String> checkSetting) {
    return parse(name, text, folder, checkSetting, note -> {});
  }

  private static Scenario parse(
      String name,
      String text,
      Path folder,
      BiConsumer<String, String> checkSetting,
      Consumer<String> notes) {
    Node root = Node.parse(text);
    if (root.isGiven() && !root.isMapping()) {
      throw root.fault("expected keys and values; a scenario names its case, as in 'case: grid.m'");
    }
    if (root.get("version").whole(1, Integer.MAX_VALUE, FORMAT_VERSION) > FORMAT_VERSION) {
      throw root.get("version").fault("this file needs a later release of Gridloop");
    }
    root.withKeys(
        "version",
        "case",
        "overlay",
        "encoding",
        "limit_set",
        "duration_s",
        "simulation",
        "q_limits",
        "agc_period_s",
        "dynamics",
        "limits",
        "ramps",
        "units",
        "events",
        "random_outages",
        "load_swing",
        "start_time",
        "stop_after_clear_s",
        "reporting",
        "faults",
        "equipment",
        "devices",
        "schedule",
        "record_every_s",
        "contingencies",
        "mode",
        "controller");
    Node caseName = root.get("case");
    Case.Options options =
        new Case.Options(
            Optional.of(root.get("encoding"))
                .filter(Node::isGiven)
                .map(node -> node.check(() -> TextFile.encoding(node.text()))),
            Optional.of(root.get("limit_set")).filter(Node::isGiven).map(Node::text));
    Case read =
        caseName.check(() -> Case.load(caseName.text().replace('\\', '/'), folder, options));
    // The schedule and the events come first, since they may give a sheddable load its load.
    Set<String> loadedLater = new HashSet<>();
    Optional<Instant> startTime = startTime(root.get("start_time"));
    Optional<ScheduleFile> schedule =
        Optional.of(root.get("schedule"))
            .filter(Node::isGiven)
            .map(
                node ->
                    node.check(
                        () ->
                            ScheduleFile.check(
                                new TextFile(path(node, folder), options.encoding()),
                                read.grid(),
                                startTime,
                                loadedLater::add)));
    int durationS = root.get("duration_s").whole(0, MAX_DURATION_S, 600);
    List<Event> listed = EventsSection.read(root, read.grid(), durationS);
    for (Event event : listed) {
      if (event instanceof Event.AddLoad added && added.mw() > 0) {
        loadedLater.add(added.bus());
      }
    }
    Node csv = root.get("overlay");
    Grid overlaid =
        Overlay.apply(
            csv.isGiven()
                ? csv.check(() -> read.overlaid(path(csv, folder), options, loadedLater).grid())
                : read.grid(),
            root);
    Grid grid =
        withContingencies(
            DevicesSection.apply(
                overlaid, root.get("devices"), new LoadedBuses(overlaid, loadedLater)),
            root.get("contingencies"),
            folder,
            options,
            notes);
    List<Event> events =
        Stream.concat(
                listed.stream(),
                randomOutages(root.get("random_outages"), grid, durationS).stream())
            .sorted(Comparator.comparingInt(Event::atS))
            .toList();
    Map<String, String> controller = new LinkedHashMap<>();
    root.get("controller")
        .entries()
        .forEach(
            (key, value) ->
                controller.put(
                    key,
                    value.check(
                        () -> {
                          checkSetting.accept(key, value.text());
                          return value.text();
                        })));
    return new Scenario(
        name,
        grid,
        durationS,
        physics(root),
        events,
        reporting(root.get("reporting")),
        FaultsSection.read(root.get("faults"), grid),
        EquipmentSection.read(root.get("equipment"), grid),
        root.get("stop_after_clear_s").whole(0, MAX_DURATION_S, Scenario.NEVER),
        startTime,
        controller,
        schedule,
        root.get("record_every_s").whole(1, MAX_DURATION_S, 1));
  }

  private static Path path(Node name, Path folder) {
    try {
      return folder.resolve(name.text().replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw name.fault("this is not a file name");
    }
  }

  /** A file's name, or a list of elements and of named groups. */
  private static Grid withContingencies(
      Grid grid, Node node, Path folder, Case.Options options, Consumer<String> notes) {
    if (!node.isGiven()) {
      return grid;
    }
    if (!node.isList()) {
      Case read =
          node.check(
              () -> new Case(grid, List.of()).withContingencies(path(node, folder), options));
      read.notes().forEach(notes);
      return read.grid();
    }
    if (node.items().isEmpty()) {
      throw node.fault("list at least one outage, or leave the key out for every branch and unit");
    }
    Function<Node, String> element = id -> id.check(() -> grid.element(id.text()).id());
    List<Contingency> outages =
        node.items().stream()
            .map(
                item ->
                    item.check(
                        () ->
                            item.isMapping()
                                ? new Contingency(
                                    item.withKeys("name", "trip").get("name").text(),
                                    item.get("trip").items().stream().map(element).toList())
                                : Contingency.of(element.apply(item))))
            .toList();
    return node.check(() -> grid.withContingencies(outages));
  }

  private static Scenario.Physics physics(Node root) {
    Node node =
        root.get("dynamics")
            .withKeys(
                "gain_hz_per_mw",
                "time_constant_s",
                "damping_mw_per_hz",
                "droop_hz_per_mw",
                "agc_gain_mw");
    Scenario.Dynamics paper = Scenario.Dynamics.PAPER;
    Scenario.Dynamics dynamics =
        new Scenario.Dynamics(
            node.get("gain_hz_per_mw").number(1e-6, 10, paper.gainHzPerMw()),
            node.get("time_constant_s").number(0.1, 1000, paper.timeConstantS()),
            node.get("damping_mw_per_hz").number(0, MAX_POWER, paper.dampingMwPerHz()),
            node.get("droop_hz_per_mw").number(1e-6, 10, paper.droopHzPerMw()),
            node.get("agc_gain_mw").number(0, MAX_POWER, paper.agcGainMw()));
    boolean dynamic = root.get("simulation").choice("static", "dynamic").equals("dynamic");
    return new Scenario.Physics(
        root.get("q_limits").flag(true),
        root.get("agc_period_s").whole(1, 3600, 3),
        dynamic ? Optional.of(dynamics) : Optional.empty(),
        root.get("load_swing").number(0, 0.9, 0));
  }

  private static Scenario.Reporting reporting(Node node) {
    node.withKeys("records", "by_exception");
    Node exception =
        node.get("by_exception").withKeys("deadband_mva", "deadband_pu", "heartbeat_s");
    return new Scenario.Reporting(
        node.get("records").choice("per_element", "per_scan").equals("per_scan"),
        exception.get("deadband_mva").number(0, MAX_POWER, 0.2),
        exception.get("deadband_pu").number(0, 1, 0.0002),
        exception.isGiven() ? exception.get("heartbeat_s").whole(1, 3600, 4) : 0);
  }

  private static Optional<Instant> startTime(Node node) {
    try {
      Optional<Instant> time =
          node.isGiven()
              ? Optional.of(OffsetDateTime.parse(node.text()).toInstant())
              : Optional.empty();
      if (time.filter(
              start ->
                  start.atOffset(ZoneOffset.UTC).getYear() < 1991
                      || start.atOffset(ZoneOffset.UTC).getYear() > 2088)
          .isPresent()) {
        throw node.fault("expected a year from 1991 to 2088");
      }
      return time;
    } catch (DateTimeParseException e) {
      throw node.fault("expected a time such as 2026-03-02T00:00:00Z, not '" + node.text() + "'");
    }
  }

  private static List<Event> randomOutages(Node node, Grid grid, int durationS) {
    node.withKeys("per_day", "duration_s", "seed");
    return node.isGiven()
        ? randomOutages(
            grid,
            durationS,
            node.get("per_day").number(0.001, 1000),
            node.get("duration_s").whole(1, 86_400, 600),
            node.get("seed").whole(0, Integer.MAX_VALUE, 1))
        : List.of();
  }

  /** One branch at a time, at exponential intervals, and never one that would island a bus. */
  public static List<Event> randomOutages(
      Grid grid, int durationS, double perDay, int outageS, long seed) {
    List<Event> events = new ArrayList<>();
    double meanGapS = 86_400 / perDay;
    Random random = new Random(new SplittableRandom(seed).nextLong());
    DoubleSupplier gapS = () -> -meanGapS * Math.log(1 - random.nextDouble());
    for (double t = gapS.getAsDouble();
        t < durationS && !grid.branches().isEmpty();
        t += gapS.getAsDouble()) {
      Branch branch = grid.branches().get(random.nextInt(grid.branches().size()));
      if (branch.inService()
          && grid.switched(branch.id(), false).islandedBuses().equals(grid.islandedBuses())) {
        events.add(new Event.Switch((int) t, branch.id(), false));
        t += outageS;
        if (t <= durationS) {
          events.add(new Event.Switch((int) t, branch.id(), true));
        }
      }
    }
    return events;
  }
}
