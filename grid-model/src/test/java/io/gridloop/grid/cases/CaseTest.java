package io.gridloop.grid.cases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.testing.SharedData;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaseTest {
  private static final String THREE_BUS =
      """
      function mpc = three_bus % Zürich
      mpc.version = '2';
      mpc.baseMVA = 200/2;
      %{
      mpc.baseMVA = 1;
      %}
      mpc.bus = [ % a comment with ' and ]
        1 3 0 0 0 0 1 1 0 138 1 1.1 0.9;
        2 2 20 -5 0 0 1 1 0 138 1 1.1 0.9
        7, 1, 90, 30, 0, 5, 1, 1, 0, ...
           138, 1, 1.1, 0.9;
      ];
      mpc.gen = [
        1 0 0 Inf -Inf 1.02 100 1 200 0;
        2 40 0 30 -30 1.01 100 0 80 10;
      ];
      mpc.branch = [
        1 2 0.01 0.1 0.02 0 0 0 0 0 1;
        2 7 0.01 1e-1 0.02 75 0 0 0 -3 1;
        1 7 0.01 .1 0.02 0 0 0 0.98 0 0;
      ];
      mpc.bus_name = {'Zürich'; 'St. Mary''s % 1'; "C"};
      """;

  @TempDir Path folder;

  private Case load(byte[] bytes) throws IOException {
    Files.write(folder.resolve("case.m"), bytes);
    return Case.load("case.m", folder);
  }

  private Case load(String text) throws IOException {
    return load(text.getBytes(UTF_8));
  }

  @Test
  void readsTablesHoweverTheyAreLaidOut() throws IOException {
    Case read = load(THREE_BUS);
    Grid grid = read.grid();
    assertThat(grid.baseMva()).isEqualTo(100);
    assertThat(grid.buses())
        .extracting(Bus::id, Bus::name, Bus::loadMvar)
        .containsExactly(
            tuple("bus-1", "Zürich", 0.0),
            tuple("bus-2", "St. Mary's % 1", -5.0),
            tuple("bus-7", "C", 30.0));
    assertThat(grid.branches().get(1).section()).isEqualTo(PiSection.of(0.01, 0.1, 0.02, 1, -3));
    assertThat(grid.branches())
        .extracting(Branch::rating, Branch::inService)
        .containsExactly(
            tuple(Rating.NONE, true), tuple(Rating.mva(75), true), tuple(Rating.NONE, false));
    assertThat(grid.generators().get(0).rangeMvar()).isEqualTo(Range.UNLIMITED);
    assertThat(read.notes())
        .containsExactly("bus-2 has no running unit; it is taken as a load bus");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void filesSavedOnWindowsGiveTheSameGrid(String charset, boolean mark) throws IOException {
    Grid clean = load(THREE_BUS).grid();
    Grid saved =
        load(((mark ? "\uFEFF" : "") + THREE_BUS.replace("\n", "\r\n"))
                .getBytes(Charset.forName(charset)))
            .grid();
    assertThat(saved.buses()).isEqualTo(clean.buses());
    assertThat(saved.branches()).isEqualTo(clean.branches());
  }

  @Test
  void evaluatesUnitConversions() throws IOException {
    Grid grid =
        load(THREE_BUS
                + """
                define_constants;
                pf = 0.8;
                mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));
                mpc.bus(2:end, [PD, QD]) = mpc.bus(2:end, [PD QD]) / -2^2 * -2;
                fixed = 0;
                if fixed
                  k = find(isinf(mpc.gen(1:end, QMIN)) & 1);
                end
                """)
            .grid();
    assertThat(grid.buses().get(2).loadMw()).isCloseTo(45, within(1e-9));
    assertThat(grid.buses().get(2).loadMvar()).isCloseTo(27, within(1e-9));
  }

  @Test
  void aDcLineBecomesTwoInjections() throws IOException {
    Case read = load(THREE_BUS + "mpc.dcline = [2 7 1 10 9 1 2 1 1 0 10 0 0 0 0 1 0];");
    assertThat(read.grid().buses())
        .extracting(Bus::loadMw, Bus::loadMvar)
        .endsWith(tuple(30.0, -6.0), tuple(81.0, 28.0));
    assertThat(read.notes()).anyMatch(note -> note.startsWith("DC line 1"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          2 2 20 -5 0 | 2 2 20 -5    | line 9: this row has 12 values, but the rows above have 13
          2 2 20      | 2 2 2O       | line 9: 'O' is not understood here
          2 2 20      | 1 2 20       | line 9 (mpc.bus, row 2): bus-1 is defined twice
          2 2 20      | 2 2 NaN      | line 9 (mpc.bus, row 2): bus-2: its load, shunt and voltage must be finite
          2 7 0.01    | 2 8 0.01     | line 19 (mpc.branch, row 2): there is no bus-8
          0.01 1e-1   | 0 Inf        | line 19 (mpc.branch, row 2): its impedance must be finite
          mpc.gen =   | mpc.gens =   | mpc.gen is missing
          100 1 200   | 100 0 200    | no reference or PV bus has a running unit
          mpc.version = '2' | mpc = scale_load(2, mpc) | line 2: 'scale_load' is not understood here
          mpc.version = '2' | system('ls')             | line 2: 'system' is not understood here
          """)
  void aFaultIsNamedWithItsLine(String from, String to, String message) {
    assertThatThrownBy(() -> load(THREE_BUS.replace(from, to)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("case.m: " + message);
  }

  @Test
  void deepNestingIsRefused() {
    assertThatThrownBy(() -> load("x = " + "(".repeat(100_000)))
        .hasMessageContaining("nested more than 50 deep");
  }

  @Test
  void noTruncationOfAFileGivesAnythingButAClearError() throws IOException {
    int lastTable = THREE_BUS.lastIndexOf("];");
    for (int length = 0; length < lastTable; length++) {
      String cut = THREE_BUS.substring(0, length);
      assertThatThrownBy(() -> load(cut)).isInstanceOf(InputException.class);
    }
  }

  @Test
  void theBuiltInCaseIsMatpowersWithTheMadeUpRatings() {
    Grid expected = SharedData.grid("case118_rated");
    Grid builtIn = TestGrids.ieee118();
    Comparator<Double> close = (a, b) -> Math.abs(a - b) < 1e-9 ? 0 : Double.compare(a, b);
    assertThat(builtIn.branches()).isEqualTo(expected.branches());
    assertThat(builtIn.buses())
        .usingRecursiveComparison()
        .withComparatorForType(close, Double.class)
        .ignoringFields("name")
        .isEqualTo(expected.buses());
    assertThat(builtIn.generators())
        .usingRecursiveComparison()
        .ignoringFields("rangeMw.max", "outputMvar")
        .isEqualTo(expected.generators());
    for (int g = 0; g < expected.generators().size(); g++) {
      if (expected.isControlled(g)) {
        assertThat(builtIn.generators().get(g).rangeMw())
            .isEqualTo(expected.generators().get(g).rangeMw());
      }
    }
  }
}
