package io.gridloop.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.testing.TestGrids;
import java.util.List;
import org.junit.jupiter.api.Test;

class GridTest {
  private final Grid grid = TestGrids.fourBus();

  @Test
  void openingEveryBranchOfALoadIslandsIt() {
    Grid cut = grid.switched("branch-3", false).switched("branch-4", false);
    assertThat(cut.islandedBuses()).isEmpty();
    assertThat(cut.switched("branch-5", false).islandedBuses()).containsExactly("bus-4");
  }

  @Test
  void aDeadBusWithNothingOnItIsNoIsland() {
    Grid cut =
        grid.switched("gen-3", false).switched("branch-2", false).switched("branch-3", false);
    assertThat(cut.isEnergized(2)).isFalse();
    assertThat(cut.islandedBuses()).isEmpty();
  }

  @Test
  void anUnknownIdNamesTheNearestOne() {
    assertThatThrownBy(() -> grid.element("brnch-3"))
        .hasMessage("unknown element 'brnch-3'; did you mean 'branch-3'?");
  }

  @Test
  void amperesReferToTheFromBus() {
    Grid rated =
        grid.with(
            grid.branches().get(0).withRating(new Rating(1000, Rating.Unit.AMPERE, List.of())));
    assertThat(rated.ratingMva(0)).isCloseTo(239.02, within(0.01));
  }

  @Test
  void theLowestTemporaryLimitThatCoversAFlowGivesItsDuration() {
    Rating rating =
        new Rating(
            100,
            Rating.Unit.MVA,
            List.of(new Rating.Temporary(140, 60), new Rating.Temporary(120, 600)));
    assertThat(rating.permittedS(110)).hasValue(600);
    assertThat(rating.permittedS(130)).hasValue(60);
    assertThat(rating.permittedS(150)).hasValue(0);
    assertThat(Rating.mva(100).permittedS(150)).isEmpty();
  }
}
