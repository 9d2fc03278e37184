package io.gridloop.control.internal.topology;

import static io.gridloop.control.Rig.ms;
import static io.gridloop.control.SmallGrids.battery;
import static io.gridloop.testing.TestGrids.fourBus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.gridloop.control.Refusal;
import io.gridloop.control.TopologyEvent;
import io.gridloop.control.TopologyEvent.Offer;
import io.gridloop.control.TopologyEvent.Part;
import io.gridloop.control.TopologyEvent.Rerate;
import io.gridloop.control.TopologyEvent.Switch;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class TopologyHistoryTest {
  private final Grid grid = fourBus();
  private final TopologyHistory history = new TopologyHistory();

  private void accept(TopologyEvent... events) {
    for (TopologyEvent event : events) {
      assertThat(history.accept(event)).isEmpty();
    }
  }

  private void assertRefused(TopologyEvent event, Refusal.Cause cause) {
    assertThat(history.accept(event)).extracting(Refusal::cause).containsExactly(cause);
  }

  private Grid at(double second) {
    return history.advanceTo(ms(second)).orElseThrow();
  }

  private Part model(String id, double second) {
    return Part.whole(ms(second), id, grid);
  }

  /** Part 0 has the first two buses and the branches, and any other part has the rest. */
  private Part part(String id, int part, int parts) {
    return new Part(
        ms(0),
        id,
        part,
        parts,
        100,
        "bus-1",
        part == 0 ? grid.buses().subList(0, 2) : grid.buses().subList(2, 4),
        part == 0 ? grid.branches() : List.of(),
        part == 0 ? List.of() : grid.generators());
  }

  @Test
  void aChangeNeedsAModel() {
    assertRefused(new Switch(ms(0), "branch-1", false), Refusal.Cause.UNKNOWN_GRID);
    assertThat(history.advanceTo(ms(0))).isEmpty();
    assertThat(history.modelId()).isEmpty();
  }

  @Test
  void partsAreJoinedByTheirNumbersOnceAllHaveArrived() {
    accept(part("a", 1, 2));
    assertThat(history.hasModel()).isFalse();
    accept(part("a", 0, 2));
    assertThat(history.hasModel()).isTrue();
    assertThat(at(0).buses()).isEqualTo(grid.buses());
    assertThat(at(0).branches()).isEqualTo(grid.branches());
    assertThat(at(0).generators()).isEqualTo(grid.generators());
    assertThat(history.version()).isEqualTo(1);
    assertThat(history.modelRevision()).isEqualTo(2);
  }

  @Test
  void aPartOfAnotherModelDiscardsThoseThatAreHeld() {
    accept(part("a", 0, 2), part("b", 1, 2));
    assertThat(history.hasModel()).isFalse();
    accept(part("b", 0, 2));
    assertThat(history.modelId()).isEqualTo("b");
  }

  @Test
  void partsBeyondTheLimitsAreRefused() {
    assertRefused(part("a", -1, 2), Refusal.Cause.INVALID_MODEL);
    assertRefused(part("a", 2, 2), Refusal.Cause.INVALID_MODEL);
    assertRefused(part("a".repeat(257), 0, 2), Refusal.Cause.INVALID_MODEL);
    assertRefused(part("a", 0, 1001), Refusal.Cause.OVER_LIMIT);
    accept(part("a".repeat(256), 0, 1000));
  }

  @Test
  void aModelWhoseBranchesLackTheirBusesIsRefused() {
    assertRefused(part("a", 0, 1), Refusal.Cause.INVALID_MODEL);
    assertThat(history.hasModel()).isFalse();
  }

  @Test
  void timesCountFrom1990UntilBefore2090() {
    long first = Instant.parse("1990-01-01T00:00:00Z").toEpochMilli();
    long end = Instant.parse("2090-01-01T00:00:00Z").toEpochMilli();
    assertRefused(Part.whole(first - 1, "a", grid), Refusal.Cause.IMPLAUSIBLE_TIME);
    assertRefused(Part.whole(end, "a", grid), Refusal.Cause.IMPLAUSIBLE_TIME);
    accept(Part.whole(first, "a", grid), Part.whole(end - 1, "b", grid));
  }

  @Test
  void aChangeTakesEffectAtItsOwnTimeAndOnce() {
    accept(model("a", 0), new Switch(ms(10), "branch-5", false));
    assertThat(at(9.999).isLive(4)).isTrue();
    assertThat(history.version()).isEqualTo(1);
    Grid opened = at(10);
    assertThat(opened.isLive(4)).isFalse();
    assertThat(at(20)).isSameAs(opened);
    assertThat(history.version()).isEqualTo(2);
  }

  @Test
  void theLatestChangeInTimeHoldsAndOfTwoAtOnceTheLastToArrive() {
    accept(
        model("a", 0), new Switch(ms(10), "branch-5", false), new Switch(ms(5), "branch-5", true));
    assertThat(at(20).isLive(4)).isFalse();
    accept(new Switch(ms(10), "branch-5", true));
    assertThat(at(20).isLive(4)).isTrue();
  }

  @Test
  void changesOfDifferentPropertiesDoNotDisplaceEachOther() {
    accept(
        model("a", 0),
        new Switch(ms(10), "branch-5", false),
        new Rerate(ms(5), "branch-5", Rating.mva(70)));
    assertThat(at(10).ratingMva(4)).isEqualTo(70);
    assertThat(history.current().switchTimesMs()).containsExactly(entry("branch-5", ms(10)));
  }

  @Test
  void unitsAndDevicesCanBeTakenFromTheController() {
    accept(
        Part.whole(ms(0), "a", grid.with(battery())),
        new Offer(ms(1), "gen-2", false),
        new Offer(ms(1), "battery", false));
    assertThat(at(1).isControlled(1)).isFalse();
    assertThat(at(1).isControlled(2)).isTrue();
    assertThat(at(1).devices().get(0).terms().controllable()).isFalse();
  }

  @Test
  void aChangeThatDoesNotFitTheModelIsRefused() {
    accept(model("a", 0));
    assertRefused(new Switch(ms(1), "branch-9", false), Refusal.Cause.UNKNOWN_ELEMENT);
    assertRefused(new Switch(ms(1), "bus-1", false), Refusal.Cause.INVALID_VALUE);
    assertRefused(new Rerate(ms(1), "gen-2", Rating.mva(1)), Refusal.Cause.INVALID_VALUE);
  }

  @Test
  void aChangeBelongsToTheModelOfItsTime() {
    accept(
        model("a", 0),
        model("b", 100),
        new Switch(ms(99), "branch-1", false),
        new Switch(ms(100), "branch-5", false));
    assertThat(at(99.999).isLive(0)).isFalse();
    assertThat(history.modelId()).isEqualTo("a");
    assertThat(at(100).isLive(0)).isTrue();
    assertThat(at(100).isLive(4)).isFalse();
    assertThat(history.modelId()).isEqualTo("b");
    assertThat(history.version()).isEqualTo(4);
    assertThat(history.modelRevision()).isEqualTo(3);
  }

  @Test
  void aModelDisplacesThoseThatWouldComeAfterIt() {
    accept(model("a", 0), model("b", 100), model("c", 50));
    assertThat(history.hasModelDueBy(ms(49))).isFalse();
    at(200);
    assertThat(history.modelId()).isEqualTo("c");
  }

  @Test
  void aNinthModelDisplacesTheEighth() {
    for (int i = 1; i <= 9; i++) {
      accept(model("m" + i, i));
    }
    at(8);
    assertThat(history.modelId()).isEqualTo("m7");
    at(9);
    assertThat(history.modelId()).isEqualTo("m9");
  }
}
