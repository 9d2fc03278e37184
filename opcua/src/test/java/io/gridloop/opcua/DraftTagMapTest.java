package io.gridloop.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.text.TextFile;
import io.gridloop.job.Failure;
import io.gridloop.job.Stop;
import io.gridloop.scada.TagMap;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DraftTagMapTest {
  @TempDir Path folder;
  @AutoClose private final Plant plant = new Plant();
  private final Stop stop = new Stop();

  private Path file() {
    return folder.resolve("draft.csv");
  }

  private int browse(Optional<String> under, Optional<Grid> grid) {
    return DraftTagMap.write(plant.server(), under, grid, file(), stop);
  }

  private int browse() {
    return browse(Optional.empty(), Optional.empty());
  }

  /** No cell of these tests holds a comma. */
  private List<String> column(String name) throws IOException {
    List<List<String>> lines =
        Files.readAllLines(file()).stream().map(line -> List.of(line.split(",", -1))).toList();
    return lines.stream().skip(1).map(cells -> cells.get(lines.get(0).indexOf(name))).toList();
  }

  @Test
  void aVariableBecomesARowWithItsPathItsLastingIdAndItsValue() throws IOException {
    plant.folder("Line1");
    plant.meter("Line1/MW", 12.5);
    browse();
    assertThat(Files.readAllLines(file()))
        .containsExactly(
            "tag,node,element,quantity,scale,offset,states,value now,access",
            "Line1.MW,nsu=urn:plant;s=Line1/MW,,,,,,12.5,read");
  }

  @Test
  void aWritableVariableIsMarked() throws IOException {
    plant.input("set", NodeIds.Double);
    browse();
    assertThat(column("access")).containsExactly("read and write");
  }

  @Test
  void aVariableWithoutAValueShowsItsStatus() throws IOException {
    plant.meter("mw", 0).setValue(new DataValue(StatusCodes.Bad_SensorFailure));
    browse();
    assertThat(column("value now")).containsExactly("Bad_SensorFailure");
  }

  @Test
  void aTimeIsShownInIsoForm() throws IOException {
    plant.meter("until", new DateTime(Plant.START));
    browse();
    assertThat(column("value now")).containsExactly("2026-03-02T10:00:00Z");
  }

  @Test
  void longTextIsCutToAHundredCharacters() throws IOException {
    plant.meter("note", "x".repeat(101));
    browse();
    assertThat(column("value now")).containsExactly("x".repeat(100));
  }

  @Test
  void propertiesAndArraysAreLeftOut() throws IOException {
    plant.meter("mw", 1.0);
    plant.property("mw/unit", "MW");
    plant.meter("curve", new Double[] {1.0, 2.0});
    browse();
    assertThat(column("tag")).containsExactly("mw");
  }

  @Test
  void aVariableInTwoFoldersIsListedOnce() {
    plant.folder("a");
    plant.folder("b");
    plant.link("b", plant.meter("a/mw", 1.0));
    assertThat(browse()).isEqualTo(1);
  }

  @Test
  void aSecondVariableWithTheSamePathIsNamedByItsNode() throws IOException {
    plant.meter("a.mw", 1.0);
    plant.folder("a");
    plant.meter("a/mw", 2.0);
    browse();
    assertThat(column("tag")).containsExactly("a.mw", Plant.node("a/mw"));
  }

  @Test
  void eachVariableKeepsItsOwnValueAcrossRequests() throws IOException {
    IntStream.range(0, 51).forEach(i -> plant.meter("m" + i, "m" + i));
    browse();
    assertThat(column("value now")).hasSize(51).isEqualTo(column("tag"));
  }

  @Test
  void onlyThePartUnderAGivenNodeIsBrowsed() throws IOException {
    plant.folder("a");
    plant.meter("a/inside", 1.0);
    plant.meter("outside", 2.0);
    browse(Optional.of(Plant.node("a")), Optional.empty());
    assertThat(column("tag")).containsExactly("inside");
  }

  @Test
  void aStartThatTheServerLacksIsAFailure() {
    assertThatThrownBy(() -> browse(Optional.of(Plant.node("gone")), Optional.empty()))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("Bad_NodeIdUnknown");
  }

  @Test
  void aPathThatNamesAQuantityIsMappedToItsInnermostElement() {
    plant.folder("bus-2");
    plant.folder("bus-2/gen-2");
    plant.meter("bus-2/gen-2/P_MW", 1.0);
    browse(Optional.empty(), Optional.of(TestGrids.fourBus()));
    assertThat(new TagMap(TextFile.of(file())).tags())
        .map(TagMap.Tag::element, TagMap.Tag::quantity)
        .containsExactly(tuple("gen-2", Optional.of(Quantity.P_MW)));
  }

  @ParameterizedTest
  @CsvSource({"gen-2, temperature", "gen-9, p_mw"})
  void aPathThatLacksTheElementOrTheQuantityIsLeftToTheUser(String element, String quantity) {
    plant.folder(element);
    plant.meter(element + "/" + quantity, 1.0);
    browse(Optional.empty(), Optional.of(TestGrids.fourBus()));
    assertThat(new TagMap(TextFile.of(file())).undecided()).isEqualTo(1);
  }

  @Test
  void aServerWithMoreThan32LevelsIsToBeBrowsedInParts() {
    IntStream.range(0, 33).forEach(depth -> plant.folder("a" + "/a".repeat(depth)));
    assertThatThrownBy(this::browse)
        .isInstanceOf(InputException.class)
        .hasMessageEndingWith("choose a part with --under");
  }

  @Test
  void aStopLeavesNoDraft() {
    plant.meter("mw", 1.0);
    stop.request();
    assertThatThrownBy(this::browse)
        .isInstanceOf(Failure.class)
        .hasMessage("stopped before the end");
    assertThat(file()).doesNotExist();
  }
}
