package io.gridloop.control.internal.guard;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Rig.without;
import static io.gridloop.control.Scans.dropped;
import static io.gridloop.control.SmallGrids.raised;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.control.SmallGrids.withSpur;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.FourBus;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Settings;
import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * On the four-bus grid, where lowering {@code gen-3} and raising {@code gen-2} relieves {@code
 * branch-3}.
 */
class GuardTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid overloaded = FourBus.overloadedBy(10);
  private List<Lever> levers = List.of();

  private Guard guard(Grid grid, List<Sample> scan) {
    return guard(open.stages(grid), scan);
  }

  private Guard guard(Stages stages, List<Sample> scan) {
    Assessment assessment = stages.assessment(scan);
    levers = stages.levers(assessment);
    return new Guard(assessment, List.of(), stages.jacobian(assessment), Settings.DEFAULTS);
  }

  private Shift shift(String element, double change, double lead) {
    return new Shift(Stages.lever(levers, element), change, lead);
  }

  private List<Shift> trade(double moreFromGen2) {
    return List.of(shift("gen-2", moreFromGen2, 0), shift("gen-3", -moreFromGen2, 0));
  }

  @Test
  void aHelpfulStepPassesWhole() {
    Guard guard = guard(overloaded, scan(overloaded, 0));
    assertThat(guard.review(trade(0.4))).isEqualTo(new Guard.Ruling(trade(0.4), ""));
  }

  @Test
  void aHarmfulStepIsStoppedAndTheRulingSaysWhere() {
    Guard.Ruling ruling = guard(overloaded, scan(overloaded, 0)).review(trade(-0.4));
    assertThat(ruling.passed()).isEmpty();
    double harm =
        FourBus.overloadAfter(
                overloaded,
                new Plan(open.assessment(overloaded), trade(-0.4), Plan.Outlook.NONE),
                1)
            - 10;
    assertThat(ruling.words())
        .isEqualTo(
            String.format(
                Locale.ROOT,
                "the step is stopped, since it could add %.2f MVA to the violations, most at"
                    + " branch-3",
                harm));
  }

  @Test
  void theSameStepPassesWhereItBreaksNothing() {
    Grid sound = FourBus.overloadedBy(-5);
    assertThat(guard(sound, scan(sound, 0)).review(trade(-0.4)).passed()).hasSize(2);
  }

  @Test
  void aStepThatWouldJustCrossALimitIsHalved() {
    Grid tight = FourBus.overloadedBy(-0.08);
    assertThat(guard(tight, scan(tight, 0)).review(trade(-0.4)).passed()).isEqualTo(trade(-0.2));
  }

  @Test
  void aLeadThatWouldDoHarmIsShortened() {
    Guard guard = guard(overloaded, scan(overloaded, 0));
    Guard.Ruling ruling = guard.review(List.of(shift("gen-2", 0.05, 3), shift("gen-3", -0.05, 0)));
    assertThat(ruling.passed())
        .containsExactly(shift("gen-2", 0.05, 0.05), shift("gen-3", -0.05, 0));
    assertThat(ruling.words()).startsWith("no lead is longer than its step");
  }

  @Test
  void aStepThatWouldPullUnitsBackFromAgcIsStoppedOnlyWhileAgcIsAtWork() {
    // The reference is far below its schedule, so AGC lowers both units, which relieves the line.
    Grid model = raised(overloaded, "gen-1", 30);
    Stages stages = open.stages(model);
    stages.assessment(scan(model, 0));
    assertThat(guard(stages, scan(model, 4)).review(trade(0.4)).words()).isEmpty();
    assertThat(
            guard(stages, scan(raised(raised(model, "gen-2", -0.4), "gen-3", -0.4), 8))
                .review(trade(0.4))
                .passed())
        .isEmpty();
  }

  @Test
  void aStepMustBeSafeWhereTheMetersCannotSee() {
    List<Sample> blind =
        dropped(without(scan(overloaded, 0), "branch-3"), "bus-4", Signal.P_MW, Signal.Q_MVAR)
            .stream()
            .filter(
                sample -> !(sample.element().equals("gen-3") && sample.signal() == Signal.Q_MVAR))
            .toList();
    Guard guard = guard(overloaded, blind);
    assertThat(guard.review(trade(-0.4)).passed()).isEmpty();
    assertThat(guard.review(trade(0.4)).words()).isEmpty();
  }

  @Test
  void loadIsShedOnTwoWitnessesButNeverBesideMovesThatWorkAgainstIt() {
    Grid grid = overloaded.withDevices(List.of(FourBus.sheddable()));
    Guard guard = guard(grid, FourBus.scan(grid, 0, 0));
    Shift shed = shift("load", 1, 0);
    assertThat(guard.review(List.of(shed)).passed()).containsExactly(shed);
    Guard.Ruling ruling =
        guard.review(Stream.concat(trade(-0.4).stream(), Stream.of(shed)).toList());
    assertThat(ruling.passed()).containsExactly(shed);
    assertThat(ruling.words()).startsWith("only load is shed");
  }

  @Test
  void loadIsNotShedOnOneMeterAlone() {
    Grid grid =
        rated(withSpur(), "branch-6", Rating.mva(15))
            .withDevices(
                List.of(
                    Device.stepped(
                            "load", Device.Kind.SHEDDABLE_LOAD, "bus-5", 2, new Range(0, 5), 4)
                        .withControllable(true)));
    List<Sample> oneEnd =
        dropped(
            without(
                dropped(FourBus.scan(grid, 0, 0), "bus-4", Signal.P_MW, Signal.Q_MVAR), "bus-5"),
            "branch-6",
            Signal.P_TO_MW,
            Signal.Q_TO_MVAR);
    Guard.Ruling ruling = guard(grid, oneEnd).review(List.of(shift("load", 1, 0)));
    assertThat(ruling.passed()).isEmpty();
    assertThat(ruling.words())
        .isEqualTo("load is not shed, since no violation that it would relieve has two witnesses");
    assertThat(guard(grid, FourBus.scan(grid, 0, 0)).review(List.of(shift("load", 1, 0))).passed())
        .hasSize(1);
  }
}
