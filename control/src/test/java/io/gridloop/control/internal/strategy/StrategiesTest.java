package io.gridloop.control.internal.strategy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridloop.control.FourBus;
import io.gridloop.control.Redispatch;
import io.gridloop.control.Rig;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.commit.Desk;
import io.gridloop.control.internal.commit.Ledger;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.planning.CoupledLaw;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.control.internal.security.OutageMonitor;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import io.gridloop.testing.TestGrids;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrategiesTest {
  private static final Settings RESTORING = Settings.DEFAULTS.with("restore", "true");

  private static Situation situation(Desk desk, boolean closedLoop) {
    return new Situation(
        desk.assessment,
        () -> desk.levers,
        Optional.empty(),
        desk.commitments,
        Searches.NONE,
        closedLoop,
        false);
  }

  /** Proposes twice, which must give the same plan and leave no trace. */
  private static Optional<Plan> propose(Strategy strategy, Situation situation) {
    byte[] before = new StateWriter().put(situation.commitments()).toBytes();
    double[] flows = situation.assessment().estimate().copyOfPoint().flowMw;
    Optional<Plan> plan = strategy.propose(situation);
    assertThat(strategy.propose(situation).map(StrategiesTest::changes))
        .isEqualTo(plan.map(StrategiesTest::changes));
    assertThat(new StateWriter().put(situation.commitments()).toBytes()).isEqualTo(before);
    assertThat(situation.assessment().estimate().copyOfPoint().flowMw).isEqualTo(flows);
    return plan;
  }

  private static List<Double> changes(Plan plan) {
    return plan.shifts().stream().map(Shift::change).toList();
  }

  private static Optional<Plan> correct(Desk desk) {
    return propose(
        new Curative(new CoupledLaw(desk.stages.optimizer), desk.stages.optimizer.linearization()),
        situation(desk, true));
  }

  private static Optional<Plan> restore(Desk desk) {
    return propose(new ReturnToSchedule(desk.stages.optimizer), situation(desk, true));
  }

  /** A correction has traded 10 MW, and has settled. */
  private static Desk corrected(Grid grid, Settings settings) {
    Desk desk = new Desk(grid, settings);
    desk.send("gen-2", 0.4);
    for (int cycle = 0; cycle < 4; cycle++) {
      assertThat(restore(desk)).as("while units may still be arriving").isEmpty();
      desk.next(Desk.traded(grid, 10), 0);
    }
    return desk;
  }

  @Test
  void theCurativeStrategySpeaksOnlyForAnAlarm() {
    try (Desk secure = new Desk(FourBus.overloadedBy(-1), Settings.DEFAULTS);
        Desk overloaded = new Desk(FourBus.overloadedBy(1), Settings.DEFAULTS)) {
      assertThat(correct(secure)).isEmpty();
      Plan plan = correct(overloaded).orElseThrow();
      assertThat(plan.purpose()).isEqualTo(Redispatch.Purpose.CORRECT);
      assertThat(FourBus.move(plan, "gen-3")).isNegative();
    }
  }

  @Test
  void thePreventiveStrategyRelievesAFlowAfterAnOutageWithoutLoad() {
    Grid grid =
        FourBus.overloadedBy(-10)
            .withDevices(List.of(FourBus.sheddable()))
            .withContingencies(List.of(Contingency.of("branch-5")));
    Settings settings = Settings.DEFAULTS.with("security", "secure");
    try (Desk desk = new Desk(grid, settings);
        OutageMonitor monitor = new OutageMonitor(settings, desk.stages.optimizer.solvers())) {
      Preventive preventive = new Preventive(desk.stages.optimizer);
      assertThat(propose(preventive, situation(desk, true))).isEmpty();
      monitor.follow(desk.assessment.estimate().grid());
      monitor.screen(
          desk.assessment, desk.stages.jacobian(desk.assessment), OutageMonitor.Share.FULL);
      Plan plan =
          propose(preventive, situation(desk, true).securing(monitor.secured(desk.assessment)))
              .orElseThrow();
      Grid after = grid.switched("branch-5", false);
      assertThat(plan.purpose()).isEqualTo(Redispatch.Purpose.SECURE);
      assertThat(FourBus.move(plan, "load")).isZero();
      assertThat(FourBus.overloadAfter(after, plan, 1))
          .isLessThan(FourBus.overloadAfter(after, plan, 0) - 0.05);
    }
  }

  @Test
  void onceTheCauseIsGoneUnitsReturnAtFullRamp() {
    try (Desk desk = corrected(TestGrids.fourBus(), RESTORING)) {
      Plan plan = restore(desk).orElseThrow();
      assertThat(plan.purpose()).isEqualTo(Redispatch.Purpose.RESTORE);
      assertThat(FourBus.move(plan, "gen-2")).isCloseTo(-0.4, withinPercentage(2));
      assertThat(FourBus.move(plan, "gen-3")).isCloseTo(0.4, withinPercentage(2));
      Ledger ledger = desk.commitments.ledger();
      ledger.review(desk.levers, Rig.ms(desk.second()));
      assertThat(ledger.report(plan.purpose(), List.of(), Rig.ms(desk.second())).offSchedule())
          .extracting(
              Redispatch.Offset::element, Redispatch.Offset::value, Redispatch.Offset::schedule)
          .containsExactly(tuple("gen-2", 110.0, 100.0), tuple("gen-3", 90.0, 100.0));
      assertThat(new ReturnToSchedule(desk.stages.optimizer).propose(situation(desk, false)))
          .as("as advice")
          .isEmpty();

      desk.next(TestGrids.fourBus(), 0);
      desk.commit(restore(desk).orElseThrow());
      assertThat(ledger.isActive()).as("once all are home").isFalse();
    }
  }

  @Test
  void aUnitStaysOwedWhileThePartnerThatMustBalanceItCannotBeSeen() {
    Grid away = Desk.traded(TestGrids.fourBus(), 10);
    try (Desk desk = corrected(TestGrids.fourBus(), RESTORING)) {
      Ledger ledger = desk.commitments.ledger();
      ledger.review(desk.levers, Rig.ms(desk.second()));
      desk.levers =
          desk.levers.stream().filter(lever -> !lever.elements().contains("gen-2")).toList();
      Plan idle = restore(desk).orElseThrow();
      assertThat(idle.shifts()).isEmpty();
      desk.commit(idle);
      desk.next(away, 0);
      assertThat(FourBus.move(restore(desk).orElseThrow(), "gen-3")).isPositive();
    }
  }

  @Test
  void withoutTheSettingUnitsStay() {
    try (Desk desk = corrected(TestGrids.fourBus(), Settings.DEFAULTS)) {
      assertThat(restore(desk)).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 0.14, 0.15", "0.2, 0.04, 0.1", "0, 0, 0"})
  void stepsHomeShrinkNearALimitAndStopTwoMarginsShortOfIt(
      double spareMva, double leastMva, double mostMva) {
    Grid away = FourBus.withFixedTargets(Desk.traded(TestGrids.fourBus(), 10));
    double flowMva = TestGrids.overloaded(away, "branch-3", 0).ratingMva(2);
    away =
        away.with(
            away.branches().get(2).withRating(Rating.mva((flowMva + spareMva) / (1 - 2 * 0.002))));
    try (Desk desk = corrected(Desk.traded(away, 0), RESTORING)) {
      Plan plan = restore(desk).orElseThrow();
      assertThat(FourBus.overloadAfter(away, plan, 1) - FourBus.overloadAfter(away, plan, 0))
          .isBetween(leastMva, mostMva);
      desk.commit(plan);
      assertThat(desk.commitments.ledger().isActive()).as("they are still owed").isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"-30, -1", "-0.5, 0"})
  void shedLoadComesBackAWholeStepAtATimeIfThatFits(double overloadMva, double step) {
    Grid grid =
        FourBus.withoutUnits(FourBus.overloadedBy(overloadMva))
            .withDevices(List.of(FourBus.sheddable()));
    try (Desk desk = new Desk(grid, RESTORING)) {
      desk.send("load", 1);
      while (desk.second() < 60) {
        desk.next(grid, 2);
      }
      assertThat(desk.commitments.ledger().isPressing(desk.levers)).isTrue();
      assertThat(FourBus.move(restore(desk).orElseThrow(), "load")).isEqualTo(step);
    }
  }
}
