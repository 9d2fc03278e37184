package io.gridloop.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.internal.commit.Desk;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Rating;
import io.gridloop.testing.TestGrids;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class LawPropertiesTest {
  private static Grid stressed(long seed) {
    Grid grid = TestGrids.random(seed);
    OperatingPoint point = TestGrids.solve(grid);
    Random random = new Random(seed);
    return grid.with(
        IntStream.range(0, grid.branches().size())
            .mapToObj(
                b ->
                    grid.branches()
                        .get(b)
                        .withRating(
                            Rating.mva(
                                0.01
                                    + point.flowMva(point.moreLoadedEnd(grid, b))
                                        * (b == 1 ? 0.9 : random.nextDouble(0.95, 2)))))
            .toList());
  }

  @Property(tries = 150, seed = "1")
  void stepsKeepRampsAndRanges(@ForAll long seed, @ForAll boolean paper) {
    Grid grid = stressed(seed);
    Cycle.Verdict verdict = Rig.verdict(grid, paper ? Rig.PAPER : Settings.DEFAULTS);
    assertThat(verdict.hold()).isEmpty();
    for (Cycle.Move move : verdict.moves()) {
      Generator unit = grid.element(move.generator(), Generator.class);
      Dispatch dispatch = unit.dispatch();
      assertThat(grid.isControlled(grid.positionOf(unit))).isTrue();
      if (move.kind() == Cycle.Move.Kind.VOLTAGE) {
        assertThat(Math.abs(move.setPoint() - unit.voltageTargetPu()))
            .isLessThanOrEqualTo(4 * dispatch.rampPuPerS() + 1e-8);
        assertThat(move.setPoint()).isBetween(0.94, 1.06);
      } else {
        assertThat(move.setPoint() - unit.outputMw())
            .isBetween(-4 * dispatch.rampDownMwPerS() - 1e-9, 4 * dispatch.rampUpMwPerS() + 1e-9);
        assertThat(unit.rangeMw().excess(move.setPoint())).isLessThan(1e-9);
      }
    }
  }

  @Property(tries = 100, seed = "2")
  void thePapersMwStepsSumToZero(@ForAll long seed) {
    assertThat(
            Rig.verdict(stressed(seed), Rig.PAPER).moves().stream()
                .filter(move -> move.kind() == Cycle.Move.Kind.ACTIVE_POWER)
                .mapToDouble(Cycle.Move::step)
                .sum())
        .isCloseTo(0, within(1e-5));
  }

  @Property(tries = 100, seed = "3")
  void theCoupledLawLeavesTheSlackAloneAndNeverMakesThingsWorse(@ForAll long seed) {
    Grid grid = stressed(seed);
    Cycle.Verdict verdict = Rig.verdict(grid, Settings.DEFAULTS);
    Grid after = Rig.moved(grid, verdict);
    assertThat(TestGrids.solve(after).injectionMw(after, 0))
        .isCloseTo(TestGrids.solve(grid).injectionMw(grid, 0), within(0.02));
    assertThat(Rig.verdict(after, Settings.DEFAULTS).objective())
        .isLessThanOrEqualTo(verdict.objective() + 2e-4);
  }

  /** The other properties hold for a law that never moves. This one does not. */
  @Property(tries = 60, seed = "4")
  void anOverloadThatUnitsCanRelieveShrinksInTheTrueState(
      @ForAll @IntRange(min = 1, max = 20) int overloadMva,
      @ForAll @IntRange(min = -30, max = 30) int tradedMw,
      @ForAll boolean paper) {
    Grid grid =
        TestGrids.overloaded(Desk.traded(TestGrids.fourBus(), tradedMw), "branch-3", overloadMva);
    Grid after = Rig.moved(grid, Rig.verdict(grid, paper ? Rig.PAPER : Settings.DEFAULTS));
    OperatingPoint point = TestGrids.solve(after);
    // A stride of each unit takes 0.14 MVA off it.
    assertThat(point.flowMva(point.moreLoadedEnd(after, 2)) - after.ratingMva(2))
        .isLessThan(overloadMva - 0.08);
  }
}
