package io.gridloop.control.internal.guard;

import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Rig.without;
import static io.gridloop.control.SmallGrids.rated;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Cycle.Hold;
import io.gridloop.control.OpenStages;
import io.gridloop.control.Rig;
import io.gridloop.control.Stages;
import io.gridloop.control.TopologyEvent;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.estimation.Estimates;
import io.gridloop.control.internal.estimation.Precision;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SecureLicenceTest {
  @AutoClose private final OpenStages open = new OpenStages();

  private final Grid grid = rated(fourBus(), "branch-3", Rating.mva(200));

  private Optional<Hold> objection(Estimate estimate) {
    return SecureLicence.objection(Assessment.imagined(estimate, limit -> false));
  }

  private Optional<Hold> withFlags(List<Flag> flags) {
    return objection(Estimates.flagged(open.frame(grid, scan(grid, 0)), flags));
  }

  private Optional<Hold> withStory(double mw) {
    return objection(
        Estimates.of(
            open.frame(grid, scan(grid, 0)),
            Estimates.noise(0, 0, 0, 0),
            new Precision.Story(grid.ordinalOf("branch-3"), mw, 0)));
  }

  @Test
  void aMeterThatIsKnownToBeWrongIsNoObjection() {
    assertThat(withFlags(List.of(new Flag("branch-1", Flag.Kind.BAD_READING, "")))).isEmpty();
  }

  @Test
  void contradictionsAreAndFiveAreNamed() {
    assertThat(
            withFlags(
                    Stream.of("a", "a", "b", "c", "d", "e", "f")
                        .map(id -> new Flag(id, Flag.Kind.CONTRADICTION, ""))
                        .toList())
                .orElseThrow()
                .detail())
        .startsWith("the readings of a, b, c, d, e do not fit");
  }

  @Test
  void soIsAChangelogThatSeemsWrongBothWays() {
    Flag opened = new Flag("branch-1", Flag.Kind.SUSPECTED_OPEN, "");
    assertThat(withFlags(List.of(opened))).isEmpty();
    assertThat(
            withFlags(List.of(opened, new Flag("branch-2", Flag.Kind.SUSPECTED_CLOSED, "")))
                .map(Hold::reason))
        .contains(Hold.Reason.CONTRADICTION);
  }

  @Test
  void soIsAnyStoryWithAnOverloadOfThreePercent() {
    assertThat(withStory(205)).isEmpty();
    assertThat(withStory(207))
        .contains(
            new Hold(
                Hold.Reason.UNCONFIRMED, "branch-3 may be past a limit, and no reading can tell"));
  }

  @Test
  void aValueFromBeforeASwitchingIsNoWitnessAfterIt() {
    Stages stages = open.stages(grid);
    assertThat(SecureLicence.objection(stages.assessment(scan(grid, 0)))).isEmpty();
    stages.accept(new TopologyEvent.Switch(Rig.ms(2), "branch-1", false));
    Grid after = grid.switched("branch-1", false);
    assertThat(
            SecureLicence.objection(stages.assessment(without(scan(after, 4), "bus-4")))
                .orElseThrow()
                .detail())
        .isEqualTo("bus-4 has not been read since the last switching");
    assertThat(SecureLicence.objection(stages.assessment(scan(after, 8)))).isEmpty();
  }
}
