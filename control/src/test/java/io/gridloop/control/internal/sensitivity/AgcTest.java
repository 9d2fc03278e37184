package io.gridloop.control.internal.sensitivity;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Scans.plus;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.control.SmallGrids.unit;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.OpenStages;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class AgcTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid =
      fourBus().with(unit(fourBus(), "gen-3").withRangeMw(new Range(100, 600)));

  private Map<Integer, Double> sharing(Grid model, double surplusMw) {
    return Agc.sharing(open.estimate(model), new double[] {surplusMw}).mw();
  }

  @Test
  void unitsShareByTheirCapacity() {
    assertThat(sharing(grid, 8)).containsExactly(entry(1, 2.0), entry(2, 6.0));
  }

  @Test
  void aUnitWithoutRoomThatWayTakesNoPart() {
    assertThat(sharing(grid, -8)).containsExactly(entry(1, -8.0));
    assertThat(sharing(grid.with(unit(grid, "gen-2").withRangeMw(new Range(0, 100))), 8))
        .containsExactly(entry(2, 8.0));
  }

  @Test
  void windTakesNoPart() {
    assertThat(
            sharing(
                grid.with(
                    unit(grid, "gen-2")
                        .withDispatch(
                            new Dispatch(true, 1, 0, 0, 0, Dispatch.Response.UNKNOWN, true))),
                8))
        .containsExactly(entry(2, 8.0));
  }

  @Test
  void aUnitWithoutAMaximumCountsByItsOutput() {
    assertThat(sharing(grid.with(unit(grid, "gen-2").withRangeMw(Range.UNLIMITED)), 701))
        .containsExactly(entry(1, 101.0), entry(2, 600.0));
  }

  @Test
  void aHundredthOfAMwIsSettled() {
    assertThat(sharing(grid, 0.01)).isEmpty();
    assertThat(sharing(grid, 0.011)).hasSize(2);
  }

  @Test
  void whatIsPendingIsTheReferencesOutputBeyondItsSchedule() {
    double slackMw = solve(grid).injectionMw(grid, 0);
    assertThat(
            Agc.pending(
                    open.estimate(grid, plus(scan(grid, 0), "gen-1", Signal.SCHEDULE, slackMw - 8)))
                .mw()
                .get(1))
        .isCloseTo(2, within(1e-9));
    assertThat(Agc.pending(open.estimate(raised(grid, "gen-1", -15))).mw().get(1))
        .isCloseTo((slackMw - 40) / 4, within(1e-9));
  }
}
