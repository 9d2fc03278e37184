package io.gridloop.lab.safety;

import io.gridloop.grid.Grid;
import io.gridloop.grid.cases.Case;
import io.gridloop.job.OutputFiles;
import io.gridloop.job.Text;
import io.gridloop.simulator.plant.Plant;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Small random grids as MATPOWER text: a ring with chords, a double line and spurs, rated by what
 * it carries.
 */
final class MadeUpGrid {
  private record Line(int from, int to, double reactance) {}

  private final Random random;
  private final List<Line> lines = new ArrayList<>();
  private final StringBuilder buses = new StringBuilder();
  private final StringBuilder units = new StringBuilder();

  private MadeUpGrid(Random random) {
    this.random = random;
    int ring = random.nextInt(4, 11);
    int size = ring + random.nextInt(3);
    for (int bus = 1; bus <= size; bus++) {
      join(bus, bus <= ring ? bus % ring + 1 : random.nextInt(1, ring + 1));
    }
    for (int chords = random.nextInt(1, 2 + ring / 2); chords > 0; chords--) {
      int from = random.nextInt(ring);
      join(from + 1, (from + random.nextInt(1, ring)) % ring + 1);
    }
    populate(size);
  }

  /** One that has a solution within its limits. The folder is written into. */
  static String draw(Random random, Path folder) {
    while (true) {
      MadeUpGrid made = new MadeUpGrid(random);
      OutputFiles.write(folder.resolve(Recipe.MADE_UP_CASE), made.text(line -> 0));
      Grid grid = Case.load(Recipe.MADE_UP_CASE, folder).grid();
      try (Plant plant = new Plant(grid, Draw.PHYSICS)) {
        if (plant.solve().isEmpty() && plant.violations().isEmpty()) {
          return made.text(
              line ->
                  Math.ceil(
                      Math.max(
                          random.nextDouble(30, 70),
                          random.nextDouble(1.15, 2)
                              * plant.point().flowMva(plant.point().moreLoadedEnd(grid, line)))));
        }
      }
    }
  }

  private void join(int one, int other) {
    boolean turned = random.nextBoolean();
    lines.add(new Line(turned ? other : one, turned ? one : other, random.nextDouble(0.03, 0.16)));
  }

  /** Bus 1 is the slack, and at least three more have units. */
  private void populate(int size) {
    List<Integer> sites = new ArrayList<>(IntStream.rangeClosed(2, size).boxed().toList());
    Collections.shuffle(sites, random);
    List<Integer> plants =
        Stream.concat(Stream.of(1), sites.stream().limit(Math.max(3, size / 2))).sorted().toList();
    double totalMw = 0;
    for (int bus = 1; bus <= size; bus++) {
      double mw =
          random.nextInt(plants.contains(bus) ? 2 : 6) == 0 && bus < size
              ? 0
              : random.nextInt(20, 140);
      totalMw += mw;
      buses.append(
          Text.format(
              "%d %d %.0f %.0f 0 0 1 1 0 230 1 1.06 0.94;\n",
              bus,
              bus == 1 ? 3 : plants.contains(bus) ? 2 : 1,
              mw,
              mw * random.nextDouble(0.1, 0.4)));
    }
    double[] weights = random.doubles(plants.size(), 0.2, 1).toArray();
    for (int i = 0; i < weights.length; i++) {
      double mw = totalMw * weights[i] / Arrays.stream(weights).sum();
      double maxMw = 40 + mw * random.nextDouble(1.2, 2);
      units.append(
          Text.format(
              "%d %.0f 0 %.0f %.0f %.3f 100 1 %.0f 0 0 0 0 0 0 0 %d;\n",
              plants.get(i),
              mw,
              0.6 * maxMw,
              -0.4 * maxMw,
              random.nextDouble(1, 1.04),
              maxMw,
              random.nextInt(10, 40)));
    }
  }

  private String text(IntToDoubleFunction ratingMva) {
    StringBuilder branches = new StringBuilder();
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      branches.append(
          Text.format(
              "%d %d %.4f %.3f %.3f %.0f 0 0 0 0 1;\n",
              line.from(),
              line.to(),
              line.reactance() / 8,
              line.reactance(),
              line.reactance() / 4,
              ratingMva.applyAsDouble(i)));
    }
    return Text.format(
        """
        function mpc = grid
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [
        %s];
        mpc.gen = [
        %s];
        mpc.branch = [
        %s];
        """,
        buses, units, branches);
  }
}
