package io.gridloop.grid.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.grid.Contingency;
import io.gridloop.grid.InputException;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContingencyFileTest {
  @TempDir Path folder;

  private Case read(String name, String text) throws IOException {
    return new Case(TestGrids.fourBus(), List.of())
        .withContingencies(Files.writeString(folder.resolve(name), text), Case.Options.DEFAULTS);
  }

  @Test
  void rowsOfAChangeTableWithOneLabelAreOneOutage() throws IOException {
    Case read =
        read(
            "contab.m",
            """
            function chgtab = contab
            define_constants;
            % label prob table row column type value
            chgtab = [
              1  0  CT_TBRCH  2  BR_STATUS   CT_REP  0;
              2  0  CT_TBRCH  3  BR_STATUS   CT_REP  0;
              2  0  CT_TGEN   2  GEN_STATUS  CT_REP  0;
              3  0  CT_TBUS   4  PD          CT_REL  1.1;
            ];
            """);
    assertThat(read.grid().contingencies())
        .containsExactly(
            new Contingency("outage-1", List.of("branch-2")),
            new Contingency("outage-2", List.of("branch-3", "gen-2")));
    assertThat(read.notes()).singleElement().asString().contains("outage-3 is not screened");
  }

  @Test
  void powsyblsListKeepsItsNames() throws IOException {
    Case read =
        read(
            "list.json",
            """
            {"type": "default", "version": "1.0", "name": "n", "contingencies": [
              {"id": "both", "elements": [{"id": "branch-1", "type": "LINE"}, {"id": "branch-2", "type": "BRANCH"}]},
              {"id": "bar", "elements": [{"id": "bbs", "type": "BUSBAR_SECTION"}]}]}
            """);
    assertThat(read.grid().contingencies())
        .containsExactly(new Contingency("both", List.of("branch-1", "branch-2")));
    assertThat(read.notes()).singleElement().asString().contains("bar is not screened");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          chgtab = [1 0 3 99 11 1 0];                                        | line 1: the case has no branch in row 99
          x = 1;                                                             | expected a MATPOWER change table
          {"contingencies": [{"id": "a", "elements": [{"id": "brnch-1"}]}]}  | contingency a: unknown element 'brnch-1'
          {"contingencies": [                                                | line 1: not valid JSON
          {"contingencies": [{"id": "a", "elements": [{"type": "line"}]}]}   | contingency a: unknown type 'line'
          {"contingencies": [{"id": "a", "elemnts": []}]}                    | it needs a list under the key elements
          {"contingencies": [{}, {}, never read                              | line 1: contingency 1: it needs a list
          {"contingencies": [{"id": "a", "elements": [], "elements": []}]}   | line 1: the key elements is given twice
          {"contingencies": [{"id": "a", "elements": ["branch-1"]}]}         | line 1: expected an object with the keys id and type
          {"contingencies": [{"id": ["a"], "elements": []}]}                 | line 1: expected text under the key id
          {"contingencies": []} {}                                           | there is more after
          {"contingencies": {"id": "a"}}                                     | with the key contingencies
          {"contingencies": []}                                              | lists no outage
          """)
  void aFaultIsNamed(String text, String message) {
    assertThatThrownBy(() -> read("bad.txt", text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("bad.txt")
        .hasMessageContaining(message);
  }

  @Test
  void keysMayComeInAnyOrderAmongOthersAndBehindAByteOrderMark() throws IOException {
    Case read =
        read(
            "list.json",
            "\uFEFF\r\n"
                + "{\"contingencies\":\u00A0[{\"more\": {\"id\": [1]}, \"elements\": [{\"type\":"
                + " \"GENERATOR\", \"id\": \"gen-2\"}], \"id\": 7}], \"name\": \"n\"}\u001A");
    assertThat(read.grid().contingencies()).containsExactly(new Contingency("7", List.of("gen-2")));
  }

  @Test
  void aLongChangeTableIsReadWholeAcrossCommentsAndContinuedLines() throws IOException {
    String rows =
        IntStream.rangeClosed(1, 20_000)
            .mapToObj(label -> label + " 0 3 ...\n2 11 1 0 % a trip\n")
            .collect(Collectors.joining());
    Case read =
        read("long.m", "%{\n" + "not code\n".repeat(20_000) + "%}\nchgtab = [\n" + rows + "];");
    assertThat(read.grid().contingencies())
        .isEqualTo(
            IntStream.rangeClosed(1, 20_000)
                .mapToObj(label -> new Contingency("outage-" + label, List.of("branch-2")))
                .toList());
  }

  @Test
  void aListIsRefusedAtTheEntryThatPassesTheLimit() {
    assertThatThrownBy(
            () ->
                read("big.json", "{\"contingencies\": [{\"elements\": [" + "{},\n".repeat(500_001)))
        .hasMessageEndingWith(
            "big.json: line 500001: the list has more than the limit of 500000 entries");
    assertThatThrownBy(() -> read("big.m", "chgtab = [" + "1\n".repeat(500_001)))
        .hasMessageEndingWith(
            "big.m: line 500001: the table has more than the limit of 500000 rows");
  }

  @Test
  void aShortScriptCannotComputeAHugeTable() {
    assertThatThrownBy(() -> read("big.m", "a = [" + "1 ".repeat(4000) + "];\nchgtab = a(a, a);"))
        .hasMessageContaining("big.m: line 2: the file writes or computes more than the limit");
  }
}
