package io.gridloop.control;

import static io.gridloop.control.Rig.ms;
import static io.gridloop.control.Rig.scan;
import static io.gridloop.control.Rig.without;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.Cycle.Closure;
import io.gridloop.control.Cycle.Delivery;
import io.gridloop.control.Cycle.State;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import io.gridloop.testing.TestGrids;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WindowsTest {
  private final Grid grid = TestGrids.overloaded(TestGrids.fourBus(), "branch-3", 5);
  private final Rig rig = new Rig(grid);

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aScanIsActedOnWithItsLastReading() {
    List<Sample> scan = scan(grid, 0);
    scan.subList(0, scan.size() - 1)
        .forEach(sample -> assertThat(rig.send(List.of(sample))).isEmpty());
    Cycle cycle = rig.only(scan.subList(scan.size() - 1, scan.size()));
    assertThat(cycle.window())
        .isEqualTo(new Cycle.Window(ms(0), ms(4), Closure.COMPLETE, "first", 1));
    assertThat(cycle.verdict().state()).isEqualTo(State.CORRECTING);
  }

  @Test
  void anIncompleteWindowClosesWhenTheGridsTimePassesIt() {
    rig.only(scan(grid, 0));
    assertThat(rig.send(without(scan(grid, 4), "branch-3"))).isEmpty();
    Cycle cycle = rig.only(without(scan(grid, 8), "branch-3"));
    assertThat(cycle.window().closedBy()).isEqualTo(Closure.GRACE);
    assertThat(cycle.verdict().violations())
        .extracting(Cycle.Violation::element)
        .containsExactly("branch-3");
    assertThat(cycle.data().ageS()).isEqualTo(8);
  }

  @Test
  void aPlantThatNeverMeasuresSomethingIsNotWaitedFor() {
    assertThat(rig.send(without(scan(grid, 0), "branch-5"))).isEmpty();
    assertThat(rig.send(without(scan(grid, 4), "branch-5")))
        .extracting(cycle -> cycle.window().closedBy())
        .containsExactly(Closure.GRACE, Closure.COMPLETE);
  }

  @Test
  void aHeartbeatKeepsHeldValuesCurrent() {
    rig.only(scan(grid, 0));
    for (int second = 4; second < 100; second += 4) {
      assertThat(rig.send(new Telemetry("ems", List.of(), ms(second)), ms(second)))
          .singleElement()
          .satisfies(cycle -> assertThat(cycle.verdict().state()).isEqualTo(State.CORRECTING));
    }
  }

  @Test
  void aBadValueIsNeverUsedAndNoHeartbeatVouchesForTheOneBefore() {
    rig.only(scan(grid, 0));
    rig.send(
            new Telemetry(
                "ems", List.of(new Sample("bus-4", Signal.V_PU, 0.5, ms(4), false)), ms(4)),
            ms(4))
        .forEach(cycle -> assertThat(cycle.verdict().violations()).hasSize(1));
    List<Cycle> later =
        IntStream.rangeClosed(2, 10)
            .mapToObj(i -> rig.send(new Telemetry("ems", List.of(), ms(4 * i)), ms(4 * i)))
            .flatMap(List::stream)
            .toList();
    assertThat(later.get(later.size() - 1).data().coverage()).isCloseTo(11.0 / 12, within(1e-9));
  }

  @Test
  void aHeartbeatDoesNotStandInForAPointWhoseBadReadingCameLate() {
    rig.only(scan(grid, 0));
    assertThat(rig.send(new Telemetry("ems", List.of(), ms(4)), ms(4))).hasSize(1);
    rig.send(List.of(new Sample("bus-4", Signal.V_PU, 0.5, ms(5), false)));
    assertThat(rig.send(new Telemetry("ems", List.of(), ms(8)), ms(8)))
        .as("it waits for bus-4")
        .isEmpty();
  }

  @Test
  void whenInputStopsTheWatchdogClosesTheLastWindowAndThenSaysStale() {
    rig.only(scan(grid, 0));
    rig.send(without(scan(grid, 4), "bus-4"));
    assertThat(rig.controller.watchdogDelayMs()).hasValue(6000);
    rig.controller.closeByWatchdog();
    rig.controller.closeByWatchdog();
    assertThat(rig.drain())
        .extracting(cycle -> cycle.verdict().state())
        .containsExactly(State.CORRECTING, State.STALE);
    assertThat(rig.controller.watchdogDelayMs()).isEmpty();
    assertThat(rig.only(scan(grid, 3600)).verdict().state()).isEqualTo(State.CORRECTING);
    assertThat(rig.refusals).isEmpty();
  }

  @Test
  void everyWindowOfAShortGapYieldsACycleAndOnlyTheNewestIsCommanded() {
    rig.delivery = Delivery.CLOSED_LOOP;
    rig.only(scan(grid, 0));
    List<Cycle> cycles = rig.send(scan(grid, 40));
    assertThat(cycles)
        .extracting(cycle -> cycle.window().startMs())
        .containsExactlyElementsOf(IntStream.rangeClosed(1, 10).mapToObj(i -> ms(4 * i)).toList());
    assertThat(cycles).filteredOn(Cycle::isCommand).containsExactly(cycles.get(9));
    assertThat(cycles.get(7).verdict().hold().orElseThrow().reason())
        .isEqualTo(Cycle.Hold.Reason.STALE_DATA);
  }

  @Test
  void scansThatAProducerKeptThroughAnOutageAreBacklog() {
    rig.delivery = Delivery.CLOSED_LOOP;
    rig.only(scan(grid, 0));
    rig.only(scan(grid, 4));
    List<Delivery> burst =
        IntStream.rangeClosed(2, 9)
            .mapToObj(
                i ->
                    rig.send(
                        new Telemetry("ems", scan(grid, 4 * i), Telemetry.NO_HEARTBEAT), ms(37)))
            .map(cycles -> cycles.get(0).delivery())
            .toList();
    assertThat(burst.subList(0, 7)).containsOnly(Delivery.BACKLOG);
    assertThat(burst.get(7)).isEqualTo(Delivery.CLOSED_LOOP);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1970-01-01T00:00:00Z", "2031-01-01T00:00:00Z", "2099-01-01T00:00:00Z"})
  void aWildTimeIsRefusedAndHarmsNoOtherReading(String time) {
    rig.only(scan(grid, 0));
    List<Sample> scan = new ArrayList<>(scan(grid, 4));
    scan.add(new Sample("bus-4", Signal.V_PU, 0.8, Instant.parse(time).toEpochMilli(), true));
    assertThat(rig.only(scan).verdict().violations()).hasSize(1);
    assertThat(rig.refusals)
        .extracting(Refusal::cause, Refusal::count)
        .containsExactly(tuple(Refusal.Cause.IMPLAUSIBLE_TIME, 1));
    assertThat(rig.only(scan(grid, 8)).window().startMs()).isEqualTo(ms(8));
  }

  @ParameterizedTest
  @ValueSource(ints = {-86_400, 86_400})
  void aLastingJumpOfTheGridsClockIsFollowedAndTheSequenceStillRises(int jumpS) {
    long before = rig.only(scan(grid, 0)).sequence();
    assertThat(rig.send(new Telemetry("ems", scan(grid, jumpS + 4), Telemetry.NO_HEARTBEAT), ms(4)))
        .isEmpty();
    Cycle cycle =
        rig.send(new Telemetry("ems", scan(grid, jumpS + 8), Telemetry.NO_HEARTBEAT), ms(8)).get(0);
    assertThat(cycle.window().startMs()).isEqualTo(ms(jumpS + 8));
    assertThat(cycle.verdict().state()).isEqualTo(State.CORRECTING);
    assertThat(cycle.sequence()).isGreaterThan(before);
  }

  @Test
  void oneFastClockDoesNotCloseTheOthersWindows() {
    List<Cycle> cycles = new ArrayList<>();
    for (int second = 0; second < 60; second += 4) {
      Map<String, List<Sample>> bySource =
          scan(grid, second).stream()
              .collect(Collectors.groupingBy(Sample::element, TreeMap::new, Collectors.toList()));
      if (second > 0) {
        bySource.put(
            "branch-1",
            scan(grid, second + 30).stream()
                .filter(sample -> sample.element().equals("branch-1"))
                .toList());
      }
      long receivedMs = ms(second);
      bySource.forEach(
          (source, samples) ->
              cycles.addAll(
                  rig.send(new Telemetry(source, samples, Telemetry.NO_HEARTBEAT), receivedMs)));
    }
    assertThat(cycles)
        .hasSize(15)
        .allSatisfy(cycle -> assertThat(cycle.verdict().state()).isEqualTo(State.CORRECTING));
  }

  @Test
  void aWindowIsJoinedWithTheTopologyOfItsOwnTime() {
    Grid opened = grid.switched("branch-5", false);
    rig.controller.accept(new TopologyEvent.Switch(ms(8), "branch-5", true));
    rig.controller.accept(new TopologyEvent.Switch(ms(4), "branch-5", false));
    List<Cycle> cycles =
        List.of(rig.only(scan(grid, 0)), rig.only(scan(opened, 4)), rig.only(scan(grid, 8)));
    assertThat(cycles)
        .extracting(cycle -> cycle.window().topologyVersion())
        .containsExactly(1L, 2L, 3L);
    assertThat(cycles).allSatisfy(cycle -> assertThat(cycle.data().flags()).isEmpty());
  }

  @Test
  void aLateChangeDoesNotUndoALaterOne() {
    rig.controller.accept(new TopologyEvent.Rerate(ms(2), "branch-3", Rating.NONE));
    rig.only(scan(grid, 4));
    rig.controller.accept(new TopologyEvent.Rerate(ms(1), "branch-3", Rating.mva(1)));
    assertThat(rig.only(scan(grid, 8)).verdict().state()).isEqualTo(State.SECURE);
  }

  @Test
  void aModelInPartsTakesEffectAtItsTimeAndKeepsTheHeldValues() {
    Grid unrated = TestGrids.fourBus();
    List<Bus> reversed = new ArrayList<>(unrated.buses());
    Collections.reverse(reversed);
    rig.controller.accept(
        new TopologyEvent.Part(
            ms(4),
            "second",
            1,
            2,
            100,
            "bus-1",
            List.of(),
            unrated.branches(),
            unrated.generators()));
    rig.controller.accept(
        new TopologyEvent.Part(
            ms(4), "second", 0, 2, 100, "bus-1", reversed, List.of(), List.of()));
    assertThat(rig.only(scan(grid, 0)).window().modelId()).isEqualTo("first");
    Cycle cycle = rig.send(new Telemetry("ems", List.of(), ms(4)), ms(4)).get(0);
    assertThat(cycle.window().modelId()).isEqualTo("second");
    assertThat(cycle.verdict().state()).isEqualTo(State.SECURE);
    assertThat(cycle.data().flags()).isEmpty();
  }

  @Test
  void stateStaysBoundedWhateverArrives() {
    rig.only(scan(grid, 0));
    Random random = new Random(1);
    int largest = 0;
    for (int i = 0; i < 60_000; i++) {
      rig.send(
          new Telemetry(
              "source-" + i,
              List.of(
                  new Sample(
                      i % 2 == 0 ? "bus-4" : "nothing-" + i,
                      Signal.V_PU,
                      1,
                      ms(random.nextInt(100_000)),
                      true)),
              Telemetry.NO_HEARTBEAT),
          ms(4));
      largest = i % 5000 == 0 ? Math.max(largest, rig.controller.snapshot().length) : largest;
    }
    assertThat(largest).isLessThan(1_200_000);
    assertThat(rig.refusals)
        .extracting(Refusal::cause)
        .contains(Refusal.Cause.OVER_LIMIT, Refusal.Cause.UNKNOWN_ELEMENT);
  }
}
