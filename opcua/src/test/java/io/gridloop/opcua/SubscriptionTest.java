package io.gridloop.opcua;

import static io.gridloop.opcua.Waiting.soon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.gridloop.job.Failure;
import io.gridloop.scada.Positions;
import io.gridloop.scada.messages.SampleReader.Origin;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SubscriptionTest {
  private static final String GRID = "north";
  private static final Duration INTERVAL = Duration.ofMillis(10);
  private static final Instant EARLIER = Plant.START.minusSeconds(60);

  @TempDir Path folder;
  @AutoClose private final Plant plant = new Plant();

  private Subscription subscribe(String columns, String... rows) throws Exception {
    return new Subscription(
        plant.client(), Plant.tags(folder, columns, rows), GRID, INTERVAL, new Positions());
  }

  /** Subscribes to the variable {@code mw}, as the power of gen-1. */
  private Subscription subscribe() throws Exception {
    return subscribe("element,quantity", "mw,gen-1,p_mw");
  }

  private static List<Reading> readings(Map<Origin, Measurement> taken) {
    return taken.values().stream()
        .flatMap(measurement -> measurement.getReadings().stream())
        .toList();
  }

  /** Ticks until a take has so many readings, and returns that take. */
  private Map<Origin, Measurement> take(Subscription subscription, boolean all, int count) {
    return soon()
        .until(
            () -> {
              plant.tick();
              return subscription.take(all);
            },
            taken -> readings(taken).size() == count);
  }

  private Reading nextReading(Subscription subscription) {
    return readings(take(subscription, false, 1)).get(0);
  }

  @Test
  void aValueBecomesAReadingWithItsSourceTime() throws Exception {
    plant
        .meter("mw", 0)
        .setValue(new DataValue(new Variant(50.0), StatusCode.GOOD, new DateTime(EARLIER)));
    assertThat(nextReading(subscribe()))
        .isEqualTo(new Reading("gen-1", Quantity.P_MW, 50.0, EARLIER, Quality.GOOD));
  }

  @Test
  void theTagsScaleAndOffsetAreApplied() throws Exception {
    plant.meter("mw", 80);
    assertThat(
            nextReading(subscribe("element,quantity,scale,offset", "mw,gen-1,p_mw,0.5,10"))
                .getValue())
        .isEqualTo(50);
  }

  @Test
  void aFloatKeepsTheDigitsThatThePlantShows() throws Exception {
    plant.meter("mw", 1.1f);
    assertThat(nextReading(subscribe()).getValue()).isEqualTo(1.1);
  }

  @Test
  void onlyWhatHasChangedIsTaken() throws Exception {
    plant.meter("a", 1.0);
    UaVariableNode b = plant.meter("b", 2.0);
    Subscription subscription = subscribe("element,quantity", "a,gen-1,p_mw", "b,gen-2,p_mw");
    take(subscription, true, 2);
    b.setValue(new DataValue(new Variant(3.0)));
    assertThat(nextReading(subscription))
        .extracting(Reading::getElement, Reading::getValue)
        .containsExactly("gen-2", 3.0);
  }

  @Test
  void aRefreshRepeatsWhatHasNotChanged() throws Exception {
    plant.meter("mw", 50.0);
    Subscription subscription = subscribe();
    Reading first = nextReading(subscription);
    assertThat(readings(take(subscription, true, 1)))
        .map(Reading::getValue)
        .containsExactly(first.getValue());
  }

  @Test
  void aTickWithoutChangesIsAHeartbeatOneIntervalBehindTheServersClock() throws Exception {
    plant.meter("mw", 50.0);
    Subscription subscription = subscribe();
    nextReading(subscription);
    Instant heartbeat = plant.tick().minus(INTERVAL);
    soon()
        .untilAsserted(
            () ->
                assertThat(subscription.take(false))
                    .containsExactly(
                        Map.entry(
                            new Origin(GRID, "opcua"),
                            new Measurement(
                                "opcua", List.of(), heartbeat, AvroSerde.FORMAT_VERSION))));
  }

  @Test
  void nothingIsTakenWhileTheServersClockStandsStill() throws Exception {
    plant.meter("mw", 50.0);
    Subscription subscription = subscribe();
    nextReading(subscription);
    Instant heartbeat = plant.tick().minus(INTERVAL);
    soon()
        .until(
            () ->
                subscription.take(false).values().stream()
                    .anyMatch(last -> last.getHeartbeat().equals(heartbeat)));
    assertThat(subscription.take(true)).isEmpty();
  }

  @Test
  void theGridsTimeIsTheServersAndNotThisMachines() throws Exception {
    plant.meter("mw", 50.0);
    Subscription subscription = subscribe();
    assertThat(soon().until(subscription::now, Optional::isPresent).orElseThrow())
        .isBetween(Plant.START, Plant.START.plus(Duration.ofHours(1)));
  }

  @Test
  void eachGridAndSourceGetsItsOwnMeasurement() throws Exception {
    List.of("a", "b", "c").forEach(name -> plant.meter(name, 1.0));
    Subscription subscription =
        subscribe(
            "element,quantity,grid,source",
            "a,gen-1,p_mw,,",
            "b,gen-2,p_mw,,rtu",
            "c,gen-1,p_mw,south,");
    assertThat(take(subscription, true, 3))
        .containsOnlyKeys(
            new Origin(GRID, "opcua"), new Origin(GRID, "rtu"), new Origin("south", "opcua"));
  }

  static Stream<Arguments> qualities() {
    return Stream.of(
        arguments(50.0, StatusCodes.Good_LocalOverride, Quality.GOOD),
        arguments(50.0, StatusCodes.Uncertain_LastUsableValue, Quality.UNCERTAIN),
        arguments(50.0, StatusCodes.Bad_SensorFailure, Quality.BAD),
        arguments(Double.NaN, StatusCode.GOOD.value(), Quality.BAD),
        arguments("fifty", StatusCode.GOOD.value(), Quality.BAD));
  }

  @ParameterizedTest
  @MethodSource("qualities")
  void theQualityFollowsTheStatusUnlessThereIsNoNumber(Object value, long status, Quality quality)
      throws Exception {
    plant.meter("mw", 0).setValue(new DataValue(new Variant(value), new StatusCode(status)));
    assertThat(nextReading(subscribe()).getQuality()).isEqualTo(quality);
  }

  @Test
  void aBadValueIsDatedByTheTickSoThatItCountsAsNews() throws Exception {
    plant
        .meter("mw", 0)
        .setValue(
            new DataValue(
                new Variant(50.0),
                new StatusCode(StatusCodes.Bad_SensorFailure),
                new DateTime(EARLIER)));
    Measurement measurement = take(subscribe(), false, 1).get(new Origin(GRID, "opcua"));
    assertThat(measurement.getReadings().get(0).getTime())
        .isEqualTo(measurement.getHeartbeat().plus(INTERVAL));
  }

  @Test
  void aSourceTimeThatWasNeverSetIsNotUsed() throws Exception {
    plant
        .meter("mw", 0)
        .setValue(
            new DataValue(
                new Variant(50.0),
                StatusCode.GOOD,
                new DateTime(Instant.EPOCH),
                new DateTime(EARLIER)));
    assertThat(nextReading(subscribe()).getTime()).isAfterOrEqualTo(EARLIER);
  }

  static Stream<Arguments> positions() {
    return Stream.of(
        arguments(true, "", 1),
        arguments(LocalizedText.english("Open"), "", 0),
        arguments(1, "double-point", 0),
        arguments(2, "double-point", 1));
  }

  @ParameterizedTest
  @MethodSource("positions")
  void aSwitchIsReadFromABooleanANameOrACode(Object value, String states, double closed)
      throws Exception {
    plant.meter("cb", value);
    assertThat(
            nextReading(subscribe("element,quantity,states", "cb,branch-1,in_service," + states))
                .getValue())
        .isEqualTo(closed);
  }

  @Test
  void anUncertainSwitchIsBad() throws Exception {
    plant.meter("cb", 0).setValue(new DataValue(new Variant(true), StatusCode.UNCERTAIN));
    assertThat(nextReading(subscribe("element,quantity", "cb,branch-1,in_service")).getQuality())
        .isEqualTo(Quality.BAD);
  }

  @Test
  void aNodeThatTheServerLacksIsNamedAndTheOthersAreRead() throws Exception {
    plant.meter("mw", 50.0);
    Subscription subscription = subscribe("element,quantity", "gone,gen-2,p_mw", "mw,gen-1,p_mw");
    assertThat(subscription.refused()).containsExactly("gone (Bad_NodeIdUnknown)");
    assertThat(nextReading(subscription).getElement()).isEqualTo("gen-1");
  }

  @Test
  void aServerWithNoneOfTheNodesIsAFailure() {
    assertThatThrownBy(this::subscribe)
        .isInstanceOf(Failure.class)
        .hasMessage("the server has none of the tag map's nodes: mw (Bad_NodeIdUnknown)");
  }

  static Stream<Named<Consumer<Subscription>>> breaks() {
    return Stream.of(
        named("a lost notification", subscription -> subscription.onNotificationDataLost(null)),
        named(
            "a failed transfer",
            subscription -> subscription.onTransferFailed(null, StatusCode.BAD)),
        named("a bad status", subscription -> subscription.onStatusChanged(null, StatusCode.BAD)));
  }

  @ParameterizedTest
  @MethodSource("breaks")
  void aBrokenSubscriptionIsLostAndVouchesForNothing(Consumer<Subscription> event)
      throws Exception {
    plant.meter("mw", 50.0);
    Subscription subscription = subscribe();
    nextReading(subscription);
    Instant tick = plant.jump(Duration.ofDays(1));
    soon().until(() -> !subscription.now().orElseThrow().isBefore(tick));
    assertThat(subscription.isLost()).isFalse();
    event.accept(subscription);
    assertThat(subscription.isLost()).isTrue();
    assertThat(subscription.take(true)).isEmpty();
  }
}
