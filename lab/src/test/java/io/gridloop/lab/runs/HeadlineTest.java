package io.gridloop.lab.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.Settings;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.study.PaperCases;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The two laws and the two solvers against each other, on the built-in grid, so that it runs
 * anywhere. Times are simulated seconds.
 */
class HeadlineTest {
  private static final PaperCases CASES = new PaperCases();
  private static final List<Scenario> SCENARIOS =
      Stream.concat(
              PaperCases.TABLE_LINES.stream().map(line -> CASES.overload(line, 10)),
              Stream.of(20, 30).map(CASES::trip))
          .toList();
  private static final Totals COUPLED = Totals.of(Settings.DEFAULTS);

  private record Totals(double seconds, double mw) {
    static Totals of(Settings settings) {
      List<Result> results =
          SCENARIOS.stream()
              .map(scenario -> Runs.direct(scenario, settings, Simulation.Observer.NONE))
              .toList();
      assertThat(results).allSatisfy(result -> assertThat(result.breaches()).isEmpty());
      return new Totals(
          results.stream().mapToInt(result -> result.clearedAtS().orElseThrow()).sum(),
          results.stream().mapToDouble(Result::mwMoved).sum());
    }
  }

  @Test
  void theCoupledLawClearsSoonerThanThePapersWithAFractionOfItsMovement() {
    Totals paper = Totals.of(Settings.DEFAULTS.with("law", "paper"));
    assertThat(COUPLED.seconds()).isLessThan(0.85 * paper.seconds());
    assertThat(COUPLED.mw()).isLessThan(0.4 * paper.mw());
  }

  @Test
  void onOrToolsTheCoupledLawTakesTheSameTimeAndMovement() {
    Totals orTools = Totals.of(Settings.DEFAULTS.with("solver", "or-tools"));
    assertThat(orTools.seconds()).isCloseTo(COUPLED.seconds(), withinPercentage(3));
    assertThat(orTools.mw()).isCloseTo(COUPLED.mw(), withinPercentage(10));
  }
}
