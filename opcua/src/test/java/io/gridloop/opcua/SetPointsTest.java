package io.gridloop.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.gridloop.grid.InputException;
import io.gridloop.job.Failure;
import io.gridloop.opcua.Plant.Write;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.DeviceSetPoint;
import io.gridloop.schemas.avro.SetPoint;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SetPointsTest {
  private static final String GRID = "north";
  private static final Instant EXPIRY = Plant.START.plusSeconds(10);
  private static final Duration AMPLE = Duration.ofMinutes(1);

  @TempDir Path folder;
  @AutoClose private final Plant plant = new Plant();

  private SetPoints setPoints(String columns, String... rows) throws Exception {
    return new SetPoints(plant.client(), Plant.tags(folder, columns, rows), GRID);
  }

  private static AgcCommand command(SetPoint... setPoints) {
    return new AgcCommand(7L, Plant.START, EXPIRY, List.of(setPoints), 1);
  }

  private static SetPoint mw(String generator, double mw) {
    return new SetPoint(generator, mw, null);
  }

  @Test
  void aUnitsPowerAndVoltageGoToTheirOwnNodes() throws Exception {
    plant.input("p", NodeIds.Double);
    plant.input("v", NodeIds.Double);
    SetPoints setPoints = setPoints("element,quantity", "p,gen-1,set_p_mw", "v,gen-1,set_v_pu");
    assertThat(setPoints.write(GRID, command(new SetPoint("gen-1", 50.0, 1.02)), AMPLE)).isEmpty();
    assertThat(plant.writes())
        .containsExactlyInAnyOrder(new Write("p", 50.0), new Write("v", 1.02));
  }

  @Test
  void aDevicesPositionIsWrittenInItsNodesType() throws Exception {
    plant.input("tap", NodeIds.Int16);
    AgcCommand command =
        new AgcCommand(
            7L, Plant.START, EXPIRY, List.of(), 1, List.of(new DeviceSetPoint("tap-1", -3.0)));
    assertThat(setPoints("element,quantity", "tap,tap-1,set_position").write(GRID, command, AMPLE))
        .isEmpty();
    assertThat(plant.writes()).containsExactly(new Write("tap", (short) -3));
  }

  @Test
  void theTagsScaleAndOffsetAreUndone() throws Exception {
    plant.input("p", NodeIds.Double);
    setPoints("element,quantity,scale,offset", "p,gen-1,set_p_mw,0.5,10")
        .write(GRID, command(mw("gen-1", 50)), AMPLE);
    assertThat(plant.writes()).containsExactly(new Write("p", 80.0));
  }

  @Test
  void theSequenceIsWrittenLastAfterTheExpiry() throws Exception {
    plant.input("seq", NodeIds.Int64);
    plant.input("until", NodeIds.DateTime);
    plant.input("p", NodeIds.Double);
    setPoints("element,quantity", "seq,,sequence", "until,,expires_at", "p,gen-1,set_p_mw")
        .write(GRID, command(mw("gen-1", 50)), AMPLE);
    assertThat(plant.writes())
        .containsExactly(
            new Write("p", 50.0), new Write("until", new DateTime(EXPIRY)), new Write("seq", 7L));
  }

  @Test
  void aCommandGoesToTheTagsOfItsOwnGrid() throws Exception {
    plant.input("here", NodeIds.Double);
    plant.input("there", NodeIds.Double);
    setPoints("element,quantity,grid", "here,gen-1,set_p_mw,", "there,gen-1,set_p_mw,south")
        .write("south", command(mw("gen-1", 50)), AMPLE);
    assertThat(plant.writes()).containsExactly(new Write("there", 50.0));
  }

  @Test
  void aUnitWithoutATagIsReportedAndTheOthersAreWritten() throws Exception {
    plant.input("p", NodeIds.Double);
    assertThat(
            setPoints("element,quantity", "p,gen-1,set_p_mw")
                .write(GRID, command(mw("gen-2", 60), mw("gen-1", 50)), AMPLE))
        .containsExactly("gen-2 has no set_p_mw tag");
    assertThat(plant.writes()).containsExactly(new Write("p", 50.0));
  }

  @Test
  void aValueTooLargeForItsNodeIsReportedAndNotWritten() throws Exception {
    plant.input("p", NodeIds.Int16);
    assertThat(
            setPoints("element,quantity", "p,gen-1,set_p_mw")
                .write(GRID, command(mw("gen-1", 40_000)), AMPLE))
        .containsExactly("p cannot hold 40000.0");
    assertThat(plant.writes()).isEmpty();
  }

  @Test
  void aWriteThatTheServerRefusesIsReportedWithItsStatus() throws Exception {
    plant.input("p1", NodeIds.Double);
    Plant.lock(plant.input("p2", NodeIds.Double));
    assertThat(
            setPoints("element,quantity", "p1,gen-1,set_p_mw", "p2,gen-2,set_p_mw")
                .write(GRID, command(mw("gen-1", 50), mw("gen-2", 60)), AMPLE))
        .singleElement()
        .asString()
        .startsWith("p2 was refused with Bad_");
  }

  @Test
  void aWriteThatIsUnansweredWhenTheCommandExpiresTimesOut() throws Exception {
    // The write may land after this test, so no other test has a node of this name.
    plant.input("slow", NodeIds.Double);
    SetPoints setPoints = setPoints("element,quantity", "slow,gen-1,set_p_mw");
    plant.hangOnWrites();
    assertThatExceptionOfType(UaException.class)
        .isThrownBy(() -> setPoints.write(GRID, command(mw("gen-1", 50)), Duration.ofMillis(1)))
        .extracting(UaException::getStatusCode)
        .isEqualTo(new StatusCode(StatusCodes.Bad_Timeout));
  }

  @Test
  void aCountingWatchdogStartsAgainAfter29999() throws Exception {
    plant.input("dog", NodeIds.Int16);
    SetPoints setPoints = setPoints("element,quantity", "dog,,watchdog");
    setPoints.beat(29_999);
    setPoints.beat(30_000);
    assertThat(plant.writes()).map(Write::value).containsExactly((short) 29_999, (short) 0);
  }

  @Test
  void aBooleanWatchdogAlternates() throws Exception {
    plant.input("dog", NodeIds.Boolean);
    SetPoints setPoints = setPoints("element,quantity", "dog,,watchdog");
    for (int count = 1; count <= 3; count++) {
      setPoints.beat(count);
    }
    assertThat(plant.writes()).map(Write::value).containsExactly(true, false, true);
  }

  @Test
  void aNodeThatTheServerLacksIsRefusedAtTheStart() {
    assertThatThrownBy(() -> setPoints("element,quantity", "p,gen-1,set_p_mw"))
        .isInstanceOf(Failure.class)
        .hasMessage("the tag 'p' cannot be written: Bad_NodeIdUnknown");
  }

  @Test
  void aNodeThatHoldsTextIsRefusedAtTheStart() {
    plant.input("p", NodeIds.String);
    assertThatThrownBy(() -> setPoints("element,quantity", "p,gen-1,set_p_mw"))
        .isInstanceOf(Failure.class)
        .hasMessageEndingWith("its node holds no plain number");
  }

  @Test
  void twoTagsForOneSetPointAreRefused() {
    plant.input("a", NodeIds.Double);
    plant.input("b", NodeIds.Double);
    assertThatThrownBy(() -> setPoints("element,quantity", "a,gen-1,set_p_mw", "b,gen-1,set_p_mw"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("'b'");
  }

  static Stream<Arguments> fitting() {
    return Stream.of(
        arguments(NodeIds.Number, 1.5, 1.5),
        arguments(NodeIds.Float, 1.5, 1.5f),
        arguments(NodeIds.Int16, -32_768, Short.MIN_VALUE),
        arguments(NodeIds.Int32, 2.6, 3),
        arguments(NodeIds.UInt16, 65_535, UShort.MAX),
        arguments(NodeIds.UInt32, 4_294_967_295.0, UInteger.MAX),
        arguments(NodeIds.UInt64, 5, ULong.valueOf(5)),
        arguments(NodeIds.UInt64, 1e19, ULong.valueOf("10000000000000000000")),
        arguments(NodeIds.Int64, -0x1p63, Long.MIN_VALUE),
        arguments(NodeIds.UtcTime, 1000, new DateTime(Instant.ofEpochSecond(1))));
  }

  @ParameterizedTest
  @MethodSource("fitting")
  void aNumberBecomesTheNearestValueOfTheType(NodeId type, double number, Object value) {
    assertThat(SetPoints.variant(type, number)).contains(new Variant(value));
  }

  static Stream<Arguments> notFitting() {
    return Stream.of(
        arguments(NodeIds.Double, Double.NaN),
        arguments(NodeIds.Int64, Double.POSITIVE_INFINITY),
        arguments(NodeIds.Float, 16_777_217),
        arguments(NodeIds.Int16, 32_768),
        arguments(NodeIds.Int32, 2_147_483_648.0),
        arguments(NodeIds.UInt16, 65_536),
        arguments(NodeIds.UInt32, -1),
        arguments(NodeIds.UInt64, -1),
        arguments(NodeIds.Int64, 1e30),
        arguments(NodeIds.Int64, -1e30),
        arguments(NodeIds.Int64, 0x1p63),
        arguments(NodeIds.UInt64, 1e30),
        arguments(NodeIds.UInt64, 0x1p64),
        arguments(NodeIds.DateTime, 1e30),
        arguments(NodeIds.DateTime, -1e30),
        arguments(NodeIds.Boolean, 2));
  }

  @ParameterizedTest
  @MethodSource("notFitting")
  void aNumberThatTheTypeCannotHoldGivesNoValue(NodeId type, double number) {
    assertThat(SetPoints.variant(type, number)).isEmpty();
  }
}
