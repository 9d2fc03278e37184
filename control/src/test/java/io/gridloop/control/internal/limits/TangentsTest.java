package io.gridloop.control.internal.limits;

import static io.gridloop.control.SmallGrids.bus;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.control.SmallGrids.retargeted;
import static io.gridloop.control.SmallGrids.withMvarRange;
import static io.gridloop.testing.TestGrids.fourBus;
import static io.gridloop.testing.TestGrids.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.OpenStages;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.sensitivity.OutageFactors;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.equations.AcJacobian;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Each kind of limit, against the power flows on either side of its estimate. */
class TangentsTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid =
      withMvarRange(
          rated(
              rated(fourBus(), "branch-3", Rating.mva(100)),
              "branch-4",
              new Rating(300, Rating.Unit.AMPERE, List.of())),
          "gen-3",
          -100,
          60);
  private final Estimate estimate = open.estimate(grid);
  private final AcJacobian jacobian = open.jacobian(estimate);
  private final OperatingPoint truth = solve(grid);

  private void assertFollows(Limit limit, ToDoubleFunction<OperatingPoint> excess) {
    assertThat(limit.excess()).isCloseTo(excess.applyAsDouble(truth), within(1e-6));
    double[] none = new double[jacobian.size()];
    assertThat(limit.addTangent(limit.face(jacobian, none), limit.excess(), 1, jacobian, none))
        .isCloseTo(limit.excess(), within(1e-9));
    assertSlope(
        limit,
        excess,
        AcJacobian.angle(2),
        0.1,
        raised(grid, "gen-3", 0.1),
        raised(grid, "gen-3", -0.1));
    assertSlope(
        limit,
        excess,
        jacobian.target(2),
        1e-4,
        retargeted(grid, "gen-3", 1.0201),
        retargeted(grid, "gen-3", 1.0199));
  }

  private void assertSlope(
      Limit limit,
      ToDoubleFunction<OperatingPoint> excess,
      int input,
      double step,
      Grid up,
      Grid down) {
    double change = (excess.applyAsDouble(solve(up)) - excess.applyAsDouble(solve(down))) / 2;
    assertThat(limit.gradientByInputs(step, jacobian)[input])
        .isCloseTo(change, withinPercentage(0.1));
    double[] state = new double[jacobian.size()];
    state[input] = step;
    jacobian.solve(state);
    assertThat(limit.excessAfter(jacobian, state) - limit.excess())
        .isCloseTo(change, withinPercentage(2));
  }

  @Test
  void aRatingInMvaLimitsTheApparentPower() {
    assertFollows(new FlowLimit(estimate, 5), point -> point.flowMva(5) - 100);
  }

  @Test
  void aRatingInAmperesLimitsThePowerOverTheVoltage() {
    assertFollows(
        new FlowLimit(estimate, 6),
        point -> point.flowMva(6) / point.voltagePu[3] - Math.sqrt(3) * 138 * 0.3);
  }

  @Test
  void aBandLimitsTheVoltageOnItsNearerSide() {
    assertFollows(new VoltageLimit(estimate, 3), point -> 0.94 - point.voltagePu[3]);
    assertFollows(
        new VoltageLimit(
            open.estimate(grid.with(bus(grid, "bus-4").withVoltageLimits(new Range(0.9, 1)))), 3),
        point -> point.voltagePu[3] - 1);
  }

  @Test
  void aReactiveRangeLimitsTheMvarOnItsNearerSide() {
    assertFollows(
        new ReactiveLimit(grid, 2, estimate.regulatorMvar(2), new Range(-100, 60)),
        point -> point.injectionMvar(grid, 2) - 60);
    assertFollows(
        new ReactiveLimit(grid, 2, estimate.regulatorMvar(2), new Range(0, 200)),
        point -> -point.injectionMvar(grid, 2));
  }

  @Test
  void aStoryMovesWithTheGridFromItsOwnValue() {
    Limit low = new StoryLimit(99, new VoltageLimit(estimate, 3, 0.85));
    double floor = grid.voltageLimitsPu(3).min();
    assertFollows(low, point -> floor - 0.85 - (point.voltagePu[3] - truth.voltagePu[3]));
  }

  @Test
  void aLimitAfterAnOutageAddsSharesOfOtherFlows() {
    OutageFactors factors =
        new OutageFactors(4, 3, -2, 1, List.of(new OutageFactors.Share(8, 0.5, 0.1, 0.2, 0.4)));
    assertFollows(
        Limits.afterOutage(estimate, 1, factors, 120),
        at ->
            Math.hypot(
                    3 + at.flowMw[4] + 0.5 * at.flowMw[8] + 0.1 * at.flowMvar[8],
                    -2 + at.flowMvar[4] + 0.2 * at.flowMw[8] + 0.4 * at.flowMvar[8])
                - 120);
  }
}
