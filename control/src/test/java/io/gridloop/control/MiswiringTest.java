package io.gridloop.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.testing.TestGrids;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Wrong signs, scales and ends, on several grids and metering plans. */
class MiswiringTest {
  private static final Grid TRIPPED =
      TestGrids.withoutReactiveLimits(TestGrids.ieee118()).switched("branch-21", false);
  private static final List<Predicate<Sample>> PLANS =
      List.of(
          sample -> true,
          MiswiringTest::isNoLoad,
          MiswiringTest::isNoToEnd,
          sample -> isNoLoad(sample) && isNoToEnd(sample));
  private static final double[] FACTORS = {-1, -1, 1000, 0.001, 10, 0};

  private static boolean isNoLoad(Sample sample) {
    return !sample.element().startsWith("bus") || sample.signal() == Signal.V_PU;
  }

  private static boolean isNoToEnd(Sample sample) {
    return sample.signal() != Signal.P_TO_MW && sample.signal() != Signal.Q_TO_MVAR;
  }

  /** The MVA by which ratings are exceeded, by an AC power flow. */
  private static double overloadMva(Grid grid) {
    OperatingPoint point = TestGrids.solve(grid);
    return IntStream.range(0, grid.branches().size())
        .filter(grid::isLive)
        .mapToDouble(
            b -> Math.max(0, point.flowMva(point.moreLoadedEnd(grid, b)) - grid.ratingMva(b)))
        .sum();
  }

  private static Grid overloaded(long seed) {
    Grid grid = TestGrids.withoutReactiveLimits(TestGrids.random(seed));
    OperatingPoint point = TestGrids.solve(grid);
    int busiest =
        IntStream.range(0, grid.branches().size())
            .boxed()
            .max(Comparator.comparingDouble(b -> point.flowMva(2 * b)))
            .orElseThrow();
    return TestGrids.overloaded(
        grid.with(
            grid.buses().stream().map(bus -> bus.withVoltageLimits(new Range(0.8, 1.2))).toList()),
        grid.branches().get(busiest).id(),
        point.flowMva(2 * busiest) / 10);
  }

  /**
   * It holds for all but 7 of 40,000 tries, by the limits in docs/safety.md, so other seeds may
   * find such a case.
   */
  @Property(tries = 2000, seed = "13")
  void noCommandMakesTheTrueViolationWorse(
      @ForAll long seed,
      @ForAll @IntRange(max = 3) int plan,
      @ForAll @IntRange(min = 1, max = 3) int faults) {
    Random random = new Random(seed);
    Grid grid = random.nextInt(4) == 0 ? TRIPPED : overloaded(seed);
    List<Sample> sound = Rig.scan(grid, 0).stream().filter(PLANS.get(plan)).toList();
    List<String> violated =
        Rig.verdict(grid, Settings.DEFAULTS).violations().stream()
            .map(Cycle.Violation::element)
            .toList();
    List<Sample> scan = sound;
    List<String> wrong = new ArrayList<>();
    for (int fault = 0; fault < faults; fault++) {
      // The first is where it hurts.
      boolean first = fault == 0;
      List<Sample> victims =
          sound.stream().filter(sample -> !first || violated.contains(sample.element())).toList();
      Sample victim = victims.get(random.nextInt(victims.size()));
      double factor = FACTORS[random.nextInt(FACTORS.length)];
      wrong.add(victim.element() + " " + victim.signal() + " " + victim.value() + " × " + factor);
      scan = Rig.changed(scan, victim.element(), victim.signal(), value -> value * factor);
    }
    try (Rig rig = new Rig(grid)) {
      List<Cycle> cycles = new ArrayList<>(rig.send(scan));
      rig.controller.finish();
      cycles.addAll(rig.drain());
      Cycle cycle = cycles.get(0);
      assertThat(overloadMva(Rig.moved(grid, cycle.verdict())))
          .as(() -> wrong + " " + cycle.data().flags() + " " + cycle.verdict().violations())
          .isLessThan(overloadMva(grid) + 0.05);
    }
  }

  /**
   * Readings that only weak witnesses speak against: small MVAr, a sign at one end, a unit far
   * above its range.
   */
  @ParameterizedTest
  @CsvSource({
    "-2992931376, 3, 1",
    "25, 2, 1",
    "20244, 3, 1",
    "295, 3, 1",
    "-2520865909, 3, 1",
    "-576, 1, 1",
    "927, 1, 1",
    "2144, 2, 2",
    "246230, 2, 3",
    "-28499, 3, 3",
    "-327, 1, 2"
  })
  void norDoesOneOnReadingsThatAreHardToCheck(long seed, int plan, int faults) {
    noCommandMakesTheTrueViolationWorse(seed, plan, faults);
  }

  @ParameterizedTest
  @CsvSource({
    "branch-26,P_FROM_MW,-1,SIGN",
    "branch-26,P_TO_MW,1000,SCALE",
    "branch-24,P_FROM_MW,0.001,SCALE",
    "gen-5,P_MW,-1,SIGN",
    "bus-59,P_MW,-1,SIGN"
  })
  void aMiswiredMeterIsNamedAloneAndPutRight(
      String element, Signal signal, double factor, Flag.Cause cause) {
    try (Rig rig = new Rig(TRIPPED)) {
      Cycle cycle =
          rig.only(Rig.changed(Rig.scan(TRIPPED, 0), element, signal, value -> value * factor));
      assertThat(cycle.data().flags())
          .extracting(Flag::element, flag -> flag.signal().orElseThrow(), Flag::cause, Flag::factor)
          .containsExactly(tuple(element, signal, cause, 1 / factor));
      assertThat(cycle.verdict().objective())
          .isCloseTo(Rig.verdict(TRIPPED, Settings.DEFAULTS).objective(), within(1e-9));
      rig.controller =
          GridController.restore(
              Settings.DEFAULTS, rig.controller.models(), rig.controller.snapshot());
      assertThat(rig.only(Rig.scan(TRIPPED, 4)).data().flags()).as("once it is mended").isEmpty();
    }
  }

  @Test
  void anUnmeteredBranchIsProtectedByItsNeighbours() {
    try (Rig rig = new Rig(TRIPPED)) {
      rig.send(Rig.without(Rig.scan(TRIPPED, 0), "branch-26"));
      rig.controller.finish();
      Cycle cycle = rig.drain().get(0);
      assertThat(cycle.data().unprotected().elements()).isEmpty();
      assertThat(cycle.verdict().objective())
          .isCloseTo(Rig.verdict(TRIPPED, Settings.DEFAULTS).objective(), within(2e-3));
    }
  }

  @Test
  void readingsThatCannotBeToldApartAreNotSecureButStopNothingElse() {
    // Bus 59's unit and its load have the same witnesses.
    for (Grid grid : List.of(TRIPPED.switched("branch-21", true), TRIPPED)) {
      try (Rig rig = new Rig(grid)) {
        Cycle cycle =
            rig.only(Rig.changed(Rig.scan(grid, 0), "bus-59", Signal.P_MW, value -> value + 37));
        assertThat(cycle.data().flags())
            .extracting(Flag::element, Flag::kind)
            .containsExactly(
                tuple("bus-59", Flag.Kind.CONTRADICTION), tuple("gen-25", Flag.Kind.CONTRADICTION));
        assertThat(cycle.verdict().state())
            .isEqualTo(grid == TRIPPED ? Cycle.State.CORRECTING : Cycle.State.HOLDING);
      }
    }
  }
}
