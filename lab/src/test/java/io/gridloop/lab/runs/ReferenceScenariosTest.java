package io.gridloop.lab.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.Settings;
import io.gridloop.lab.bench.Figures;
import io.gridloop.lab.chaos.ChaosCase;
import io.gridloop.lab.chaos.WeakSpots;
import io.gridloop.lab.loop.Runs;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The laws' targets on the 22 reference scenarios. The figures are simulated seconds, not timings.
 */
class ReferenceScenariosTest {
  private static final Settings PAPER = Settings.DEFAULTS.with("law", "paper");
  private static final Map<String, List<Result>> RESULTS = new HashMap<>();
  private static List<Scenario> scenarios;

  private static List<Result> run(String name, Settings settings, UnaryOperator<Scenario> change)
      throws IOException {
    if (scenarios == null) {
      scenarios =
          reference().stream()
              .map(row -> Runs.read(SharedData.path("scenarios/" + row.get(0) + ".json")))
              .map(scenario -> scenario.lasting(2 * scenario.durationS(), 60))
              .toList();
    }
    return RESULTS.computeIfAbsent(
        name,
        unused ->
            scenarios.parallelStream()
                .map(change)
                .map(scenario -> Runs.direct(scenario, settings, Simulation.Observer.NONE))
                .toList());
  }

  private static List<List<String>> reference() throws IOException {
    return SharedData.rows(SharedData.path("scenarios/reference.csv"));
  }

  private static double total(int column) throws IOException {
    return reference().stream().mapToDouble(row -> Double.parseDouble(row.get(column))).sum();
  }

  private static double seconds(List<Result> results) {
    return results.stream().mapToInt(result -> result.clearedAtS().orElseThrow()).sum();
  }

  private static List<Result> coupled() throws IOException {
    return run("coupled", Settings.DEFAULTS, UnaryOperator.identity());
  }

  private static List<Result> with(ChaosCase fault) throws IOException {
    return run(
        fault.name(),
        Settings.DEFAULTS,
        scenario -> fault.over(scenario, scenario.name().hashCode(), new WeakSpots("", List.of())));
  }

  @Test
  void thePapersLawClearsAllInTheReferenceTime() throws IOException {
    assertThat(seconds(run("paper", PAPER, UnaryOperator.identity())))
        .isCloseTo(total(1), withinPercentage(10));
  }

  @Test
  void theCoupledLawIsNearTheBestTimeWithAFractionOfTheMovement() throws IOException {
    assertThat(seconds(coupled())).isLessThan(1.05 * total(5));
    assertThat(coupled().stream().mapToDouble(Result::mwMoved).sum()).isLessThan(0.42 * total(2));
    assertThat(coupled())
        .allSatisfy(
            result -> {
              assertThat(result.relapses()).isZero();
              assertThat(result.breaches()).isEmpty();
              // Those that withdraw a lead count too.
              assertThat(result.commandsWhileSecure()).isLessThanOrEqualTo(4);
            });
    assertThat(coupled().stream().mapToDouble(Result::mwMovedAfter).sum())
        .isLessThan(0.01 * total(2));
  }

  @Test
  void theFirstEstimateIsCloseInTheMedian() throws IOException {
    assertThat(
            Figures.percentile(
                coupled().stream()
                    .map(
                        result ->
                            Math.abs(
                                result.firstEstimateS().orElseThrow()
                                        / result.clearedAtS().orElseThrow()
                                    - 1))
                    .toList(),
                50))
        .isLessThan(0.2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("integration")
  void withReactiveLimitsOrFrequencyItClearsWhatThePapersDoesInNoMoreTime(boolean dynamic)
      throws IOException {
    UnaryOperator<Scenario> change =
        scenario ->
            scenario.withPhysics(
                new Scenario.Physics(
                    !dynamic,
                    3,
                    Optional.of(Scenario.Dynamics.PAPER).filter(unused -> dynamic),
                    0));
    List<Result> paper = run("paper " + dynamic, PAPER, change);
    List<Result> coupled = run("coupled " + dynamic, Settings.DEFAULTS, change);
    List<Integer> cleared =
        IntStream.range(0, paper.size())
            .filter(i -> paper.get(i).clearedAtS().isPresent())
            .boxed()
            .toList();
    assertThat(cleared).hasSizeGreaterThan(17);
    assertThat(seconds(cleared.stream().map(coupled::get).toList()))
        .isLessThanOrEqualTo(seconds(cleared.stream().map(paper::get).toList()));
  }

  @ParameterizedTest
  @CsvSource({"NOISE,1.2", "BY_EXCEPTION,1.1", "TOPOLOGY_LOST,1.1"})
  @Tag("integration")
  void faultsCostNoMoreThanTheirAllowance(ChaosCase fault, double allowance) throws IOException {
    assertThat(seconds(with(fault))).isLessThan(allowance * seconds(coupled()));
    assertThat(with(fault))
        .allSatisfy(
            result -> {
              assertThat(result.relapses()).isZero();
              assertThat(result.commandsWhileSecure()).as("no chatter").isLessThanOrEqualTo(8);
            });
  }

  @Test
  @Tag("integration")
  void allMessageFaultsAtOnceCostAtMostAThirdMoreOnIeee118() throws IOException {
    assertThat(seconds(with(ChaosCase.ALL_AT_ONCE).subList(0, 14)))
        .isLessThan(1.35 * seconds(coupled().subList(0, 14)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ieee118-voltage-95", "ieee118-voltage-109"})
  void beyondReachIsSaidAtOnceAndTheUnitsComeToRest(String name) {
    List<Decision> decisions = new ArrayList<>();
    Result result =
        Runs.direct(
            Runs.read(SharedData.path("scenarios/beyond-reach/" + name + ".json")).lasting(600, 0),
            Settings.DEFAULTS,
            (second, plant, decided) -> decisions.addAll(decided));
    Decision last = decisions.get(decisions.size() - 1);
    assertThat(result.outcome()).isEqualTo(Result.Outcome.BEYOND_REACH);
    assertThat(decisions).allMatch(decision -> decision.getState() == GridState.BEYOND_REACH);
    assertThat(decisions.subList(120, decisions.size()))
        .allMatch(decision -> decision.getMoves().isEmpty());
    assertThat(last.getObjective()).isLessThan(0.7 * decisions.get(0).getObjective());
    assertThat(last.getViolations()).anyMatch(violation -> violation.getRemaining() != null);
    assertThat(last.getRestraints())
        .anyMatch(restraint -> restraint.getKind().name().endsWith("_RANGE"));
  }
}
