package io.gridloop.simulator.plant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.powsybl.ieeecdf.converter.IeeeCdfNetworkFactory;
import com.powsybl.iidm.network.Network;
import com.powsybl.loadflow.LoadFlow;
import com.powsybl.loadflow.LoadFlowParameters;
import com.powsybl.openloadflow.OpenLoadFlowParameters;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.testing.TestGrids;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PowerFlowTest {
  @Test
  void matchesOpenLoadFlowOnIeee118WithReactiveLimits() {
    Network network = IeeeCdfNetworkFactory.create118();
    LoadFlowParameters parameters =
        new LoadFlowParameters().setDistributedSlack(false).setUseReactiveLimits(true);
    OpenLoadFlowParameters.create(parameters).setNewtonRaphsonConvEpsPerEq(1e-10);
    assertThat(LoadFlow.run(network, parameters).isFullyConverged()).isTrue();

    Grid grid = TestGrids.ieee118();
    try (PowerFlow flow = new PowerFlow(grid, true)) {
      assertThat(flow.solve()).isEmpty();
      assertThat(
              IntStream.range(0, grid.generators().size())
                  .filter(g -> !flow.isRegulated(grid.busOfGenerator(g))))
          .as("units at a limit")
          .hasSize(6);
      for (int bus = 0; bus < grid.buses().size(); bus++) {
        com.powsybl.iidm.network.Bus theirs = network.getBusBreakerView().getBus("B" + (bus + 1));
        assertThat(flow.point().voltagePu[bus])
            .isCloseTo(theirs.getV() / theirs.getVoltageLevel().getNominalV(), within(1e-6));
      }
      for (int b = 0; b < grid.branches().size(); b++) {
        String ends = (grid.busOfEnd(2 * b) + 1) + "-" + (grid.busOfEnd(2 * b + 1) + 1) + "-";
        double mw = flow.point().flowMw[2 * b];
        double mvar = flow.point().flowMvar[2 * b];
        assertThat(
                network
                    .getBranchStream()
                    .filter(branch -> branch.getId().substring(1).startsWith(ends)))
            .as(ends)
            .anyMatch(
                branch ->
                    Math.abs(branch.getTerminal1().getP() - mw) < 0.001
                        && Math.abs(branch.getTerminal1().getQ() - mvar) < 0.001);
      }
    }
  }

  @Test
  void aUnitLeavesVoltageControlAtItsLimitAndReturns() {
    Grid grid = TestGrids.fourBus();
    try (Plant plant =
        new Plant(
            grid.with(grid.generators().get(2).withRangeMvar(new Range(-50, 50))),
            new Scenario.Physics(true, 3, Optional.empty(), 0))) {
      plant.apply(new Event.AddLoad(0, "bus-3", 0, 100));
      plant.solve();
      assertThat(plant.isRegulated(2)).isFalse();
      assertThat(plant.outputMvar(2)).isCloseTo(50, within(1e-6));
      assertThat(plant.point().voltagePu[2]).isLessThan(1.0);
      plant.apply(new Event.AddLoad(0, "bus-3", 0, -100));
      plant.solve();
      assertThat(plant.isRegulated(2)).isTrue();
      assertThat(plant.point().voltagePu[2]).isCloseTo(1.02, within(1e-8));
    }
  }
}
