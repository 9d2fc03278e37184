package io.gridloop.control.internal.meters;

import static io.gridloop.control.Rig.changed;
import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.dropped;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.testing.TestGrids.fourBus;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.Admittances;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The checks that need no solve: of a branch's two ends, and of a bus's balance. */
class ResidualsTest {
  @AutoClose private final OpenStages open = new OpenStages();

  @Test
  void aBranchCheckShowsTheErrorsOfItsToEnd() {
    Grid grid = fourBus();
    List<Sample> scan =
        changed(
            changed(
                changed(scan(grid, 0), "branch-3", Signal.P_TO_MW, mw -> mw + 3),
                "branch-3",
                Signal.Q_TO_MVAR,
                mvar -> mvar - 2),
            "bus-4",
            Signal.V_PU,
            pu -> pu + 0.01);
    BranchCheck[] checks =
        BranchCheck.all(
            open.frame(
                grid,
                dropped(dropped(scan, "branch-1", Signal.Q_FROM_MVAR), "branch-2", Signal.P_TO_MW)),
            grid,
            new Admittances(grid));
    assertThat(checks[2].residualMw()).isCloseTo(3, within(1e-6));
    assertThat(checks[2].residualMvar()).isCloseTo(-2, within(1e-6));
    assertThat(checks[2].residualPu()).isCloseTo(0.01, within(1e-6));
    assertThat(checks[0]).isNull();
    assertThat(checks[1].residualMw()).isNaN();
  }

  @Test
  void aBalanceShowsTheErrorOfALoadBesideAShunt() {
    Grid grid =
        fourBus().with(new Bus("bus-4", "", 138, 250, 40, 6, 15, Range.UNLIMITED, 1, 0, true));
    Frame frame =
        open.frame(
            grid, plus(plus(scan(grid, 0), "bus-4", Signal.P_MW, 257), "bus-4", Signal.Q_MVAR, 38));
    assertThat(requireNonNull(Balance.of(frame, grid, 3, Power.ACTIVE)).sum())
        .isCloseTo(7, within(1e-4));
    assertThat(requireNonNull(Balance.of(frame, grid, 3, Power.REACTIVE)).sum())
        .isCloseTo(-2, within(1e-4));
  }

  @Test
  void onlyABusWithLoadNeedsALoadReadingForItsBalance() {
    Grid grid = fourBus();
    Frame frame =
        open.frame(
            grid,
            plus(
                dropped(dropped(scan(grid, 0), "bus-4", Signal.P_MW), "bus-2", Signal.P_MW),
                "gen-2",
                Signal.P_MW,
                104));
    assertThat(Balance.of(frame, grid, 3, Power.ACTIVE)).isNull();
    assertThat(requireNonNull(Balance.of(frame, grid, 1, Power.ACTIVE)).sum())
        .isCloseTo(-4, within(1e-4));
  }
}
