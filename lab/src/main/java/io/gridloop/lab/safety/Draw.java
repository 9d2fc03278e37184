package io.gridloop.lab.safety;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.FormatMethod;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.Case;
import io.gridloop.job.OutputFiles;
import io.gridloop.job.Text;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws one run of the campaign from its seed. Devices and wrong meters are mostly put beside the
 * overload, where they matter.
 */
final class Draw {
  static final Scenario.Physics PHYSICS = new Scenario.Physics(true, 3, Optional.empty(), 0);

  /** One run in so many is on one of the named cases, which are larger and slower. */
  private static final int NAMED_ONE_IN = 50;

  /** Securing a larger grid takes as long as hundreds of other runs. */
  private static final int MAX_SECURED_BUSES = 50;

  private static final int DURATION_S = 300;
  private static final double[] FACTORS = {-1, 0, 0.001, 0.1, 0.5, 0.8, 1.25, 2, 10, 1000};

  private final Random random;
  private final Grid grid;
  private final List<Recipe.Part> parts = new ArrayList<>();
  private final int tripS;

  /** The branch that the first trip loads most. */
  private int hot;

  private int tripped;
  private double hotMva;
  private int hotReceivingBus;

  private Draw(Random random, Grid grid) {
    this.random = random;
    this.grid = grid;
    tripS = random.nextInt(12, 40);
  }

  /** The folder is written into. */
  static Recipe of(long seed, Map<String, Grid> named, Path folder) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    String name = Recipe.MADE_UP_CASE;
    String text = "";
    Grid grid;
    if (random.nextInt(NAMED_ONE_IN) == 0) {
      name = List.copyOf(named.keySet()).get(random.nextInt(named.size()));
      grid = requireNonNull(named.get(name));
    } else {
      text = MadeUpGrid.draw(random, folder);
      OutputFiles.write(folder.resolve(name), text);
      grid = Case.load(name, folder).grid();
    }
    Draw draw = new Draw(random, grid);
    draw.cascade();
    draw.devices();
    draw.equipment();
    draw.wrongMeters();
    draw.messages();
    draw.operation();
    return new Recipe(name, text, DURATION_S, seed, List.copyOf(draw.parts));
  }

  private void cascade() {
    findTrip();
    add(Recipe.Section.EVENTS, "{at_s: %d, trip: %s}", tripS, branch(tripped));
    if (chance(0.15)) {
      add(Recipe.Section.EVENTS, "{at_s: %d, trip: %s}", after(60), branch(anyBranch()));
    }
    if (chance(0.15)) {
      add(Recipe.Section.EVENTS, "{at_s: %d, trip: %s}", after(60), unit());
    }
    if (chance(0.15)) {
      add(
          Recipe.Section.EVENTS,
          "{at_s: %d, add_load: %s, mw: %d, mvar: %d}",
          after(100),
          bus(loadedBus()),
          random.nextInt(5, 30),
          random.nextInt(10));
    }
    if (chance(0.4)) {
      add(Recipe.Section.EVENTS, "{at_s: %d, close: %s}", 60 + after(100), branch(tripped));
    }
  }

  /**
   * Looks for a trip that loads another branch to between 104 and 160 %, and makes do with the last
   * that it tried.
   */
  private void findTrip() {
    double loading = 0;
    for (int tries = 0; tries < 20 && !(loading > 1.04 && loading < 1.6); tries++) {
      tripped = anyBranch();
      try (Plant plant =
          new Plant(grid.switched(grid.branches().get(tripped).id(), false), PHYSICS)) {
        boolean solved = plant.solve().isEmpty();
        hot =
            IntStream.range(0, grid.branches().size())
                .boxed()
                .max(
                    Comparator.comparingDouble(
                        b -> plant.point().flowMva(2 * b) / grid.ratingMva(b)))
                .orElseThrow();
        hotMva = solved ? plant.point().flowMva(2 * hot) : 0;
        hotReceivingBus = grid.busOfEnd(2 * hot + (plant.point().flowMw[2 * hot] > 0 ? 1 : 0));
        loading = hotMva / grid.ratingMva(hot);
      }
    }
  }

  private void devices() {
    if (chance(0.4)) {
      add(
          Recipe.Section.DEVICES,
          "load: {kind: sheddable_load, bus: %s, step_mw: %d, max_step: 8, step_s: 4}",
          bus(loadedBus()),
          random.nextInt(2, 7));
      if (chance(0.7) && hotMva > grid.ratingMva(hot)) {
        add(
            Recipe.Section.LIMITS,
            "temporary_ratings: {%s: [{limit: %.0f, for_s: %d}]}",
            branch(hot),
            Math.ceil(1.1 * hotMva),
            random.nextInt(30, 120));
      }
    }
    if (chance(0.25)) {
      add(
          Recipe.Section.DEVICES,
          "store: {kind: battery, bus: %s, max_mw: %d, energy_mwh: 20, stored_mwh: 10,"
              + " ramp_mw_per_s: 2}",
          bus(nearBus()),
          random.nextInt(5, 40));
    }
    if (chance(0.15)) {
      add(
          Recipe.Section.DEVICES,
          "shifter: {kind: phase_shifter, branch: %s, step_deg: 0.5, min_step: -6, max_step: 6,"
              + " step_s: 10}",
          branch(nearBranch()));
    }
    if (chance(0.1)) {
      add(
          Recipe.Section.DEVICES,
          "bank: {kind: shunt, bus: %s, step_mvar: 8, min_step: 0, max_step: 3, step_s: 20}",
          bus(nearBus()));
    }
  }

  private void equipment() {
    if (chance(0.35)) {
      add(Recipe.Section.EQUIPMENT, "preset: typical");
    }
    if (chance(0.15)) {
      add(
          Recipe.Section.EQUIPMENT,
          "units: {delay_s: %d, lag_s: %d}",
          random.nextInt(9),
          random.nextInt(16));
    } else if (chance(0.1)) {
      add(Recipe.Section.EQUIPMENT, "units: {only: {%s: {follows: false}}}", unit());
    }
    if (chance(0.3)) {
      add(Recipe.Section.EQUIPMENT, "meters: {sparse: true}");
    } else if (chance(0.25)) {
      add(
          Recipe.Section.EQUIPMENT,
          "meters: {only: {%s}}",
          grid.buses().stream()
              .map(bus -> quoted(bus.id()) + ": {sparse: true}")
              .collect(Collectors.joining(", ")));
    }
    if (chance(0.1)) {
      add(Recipe.Section.TOP, "reporting: {by_exception: {heartbeat_s: 4}}");
    }
  }

  private void wrongMeters() {
    String when = period();
    String flow = pick("p_from_mw", "p_from_mw", "p_to_mw", "q_from_mvar");
    double factor = FACTORS[random.nextInt(FACTORS.length)];
    int line = nearBranch();
    int other = (line + random.nextInt(1, grid.branches().size())) % grid.branches().size();
    List<String> faults =
        switch (random.nextInt(16)) {
          case 0, 1 -> List.of(Text.format("stuck: %s, quantity: %s", branch(line), flow));
          case 2, 3 ->
              List.of(
                  Text.format(
                      "gross_error: %s, quantity: %s, factor: %s", branch(line), flow, factor));
          case 4 -> List.of(Text.format("stuck: %s, quantity: p_mw", unit()));
          case 5 ->
              List.of(Text.format("gross_error: %s, quantity: p_mw, factor: %s", unit(), factor));
          case 6 ->
              List.of(
                  chance(0.5)
                      ? Text.format("stuck: %s, quantity: v_pu", bus(nearBus()))
                      : Text.format(
                          "gross_error: %s, quantity: v_pu, offset: %s",
                          bus(nearBus()), pick("-0.08", "-0.03", "0.03", "0.08")));
          case 7, 8 -> List.of("stuck: " + branch(line));
          case 9 -> List.of(Text.format("swapped: [%s, %s]", branch(line), branch(other)));
          case 10 -> List.of("frozen: " + bus(grid.busOfEnd(2 * line)));
          case 11 ->
              Stream.of(hot, line, nearBranch())
                  .distinct()
                  .map(b -> "bad_quality: " + branch(b))
                  .toList();
          case 12 -> List.of("blackout: " + bus(nearBus()));
          default -> List.of();
        };
    faults.forEach(fault -> add(Recipe.Section.SCHEDULE, "{%s, %s}", when, fault));
  }

  /** From the start, the trip, or a time near it, and mostly for good. */
  private String period() {
    int fromS = new int[] {0, random.nextInt(tripS), tripS, after(40)}[random.nextInt(4)];
    return "at_s: "
        + fromS
        + (chance(0.25) ? ", until_s: " + (fromS + random.nextInt(30, 150)) : "");
  }

  private void messages() {
    for (String fault :
        List.of(
            "drop_measurements: 0.2",
            "duplicate_measurements: 0.1",
            "delay_s: 5",
            "drop_commands: 0.1",
            "delay_commands_s: 5",
            "drop_topology: 1",
            "susceptance_error: 0.2")) {
      if (chance(0.08)) {
        add(Recipe.Section.FAULTS, "%s", fault);
      }
    }
    if (chance(0.1)) {
      int fromS = after(40);
      add(
          Recipe.Section.SCHEDULE,
          "{at_s: %d, until_s: %d, controller_late_s: %d}",
          fromS,
          fromS + random.nextInt(10, 80),
          random.nextInt(2, 20));
    }
  }

  private void operation() {
    if (chance(0.6)) {
      add(Recipe.Section.CONTROLLER, "restore: true");
    }
    if (chance(0.1) && grid.buses().size() <= MAX_SECURED_BUSES) {
      add(Recipe.Section.CONTROLLER, "security: secure");
    }
    if (chance(0.15)) {
      int fromS = after(60);
      add(Recipe.Section.EVENTS, "{at_s: %d, mode: %s}", fromS, pick("off", "advisory"));
      add(Recipe.Section.EVENTS, "{at_s: %d, mode: closed-loop}", fromS + random.nextInt(4, 80));
    }
  }

  private int after(int withinS) {
    return tripS + random.nextInt(1, withinS);
  }

  private int anyBranch() {
    return anyOf(IntStream.range(0, grid.branches().size()).filter(this::isLine));
  }

  private boolean isLine(int b) {
    return grid.isLive(b) && !grid.branches().get(b).isBreaker();
  }

  private int nearBranch() {
    return chance(0.6)
        ? hot
        : chance(0.5)
            ? anyOf(
                IntStream.concat(
                    IntStream.of(hot),
                    Arrays.stream(grid.endsAt(nearBus())).map(end -> end / 2).filter(this::isLine)))
            : anyBranch();
  }

  private int nearBus() {
    return chance(0.7)
        ? grid.busOfEnd(2 * hot + random.nextInt(2))
        : random.nextInt(grid.buses().size());
  }

  private int loadedBus() {
    return grid.buses().get(hotReceivingBus).loadMw() > 0 && chance(0.8)
        ? hotReceivingBus
        : anyOf(
            IntStream.range(0, grid.buses().size())
                .filter(bus -> grid.buses().get(bus).loadMw() > 0));
  }

  private String unit() {
    return quoted(
        grid.generators()
            .get(anyOf(IntStream.range(0, grid.generators().size()).filter(grid::isControlled)))
            .id());
  }

  private String branch(int b) {
    return quoted(grid.branches().get(b).id());
  }

  private String bus(int bus) {
    return quoted(grid.buses().get(bus).id());
  }

  /** As YAML needs it. */
  private static String quoted(String id) {
    return id.matches("[a-z]+-\\d+") ? id : "'" + id.replace("'", "''") + "'";
  }

  private int anyOf(IntStream candidates) {
    int[] all = candidates.toArray();
    if (all.length == 0) {
      throw new InputException(
          "the campaign needs a grid with lines, loads and units that may be moved");
    }
    return all[random.nextInt(all.length)];
  }

  private String pick(String... words) {
    return words[random.nextInt(words.length)];
  }

  private boolean chance(double share) {
    return random.nextDouble() < share;
  }

  @FormatMethod
  private void add(Recipe.Section section, String line, Object... values) {
    parts.add(new Recipe.Part(section, Text.format(line, values)));
  }
}
