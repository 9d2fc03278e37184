package io.gridloop.grid.cases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RAW files of a slack bus and a load bus, with one thing changed at a time. */
class PsseCaseTest {
  @TempDir Path folder;

  private static final String LINE = "1,2,'1 ',0.01,0.1,0.0,";

  /** Sections by name, in the order of the revision. The others are empty. */
  private String raw(int revision, Map<String, String> more) {
    Map<String, String> sections = new HashMap<>();
    String tail = revision == 30 ? "0,0,1,1,1.0,0.0" : "1,1,1,1.0,0.0";
    sections.put(
        "bus",
        "1,'ONE',100.0,3,"
            + tail
            + "\n2,'O'HARE, B/2',100.0,1,"
            + tail
            + (revision >= 33 ? ",1.04,0.97" : ""));
    sections.put("load", "2,'1 ',1,1,1,50.0,10.0");
    sections.put("generator", "1,'1 ',0,0,0,0,1.0");
    sections.put("branch", LINE + (revision >= 34 ? "'name',80,90" : "80,90"));
    more.forEach((name, text) -> sections.merge(name, text, (old, next) -> old + "\n" + next));
    String order =
        revision == 30
            ? "bus load generator branch transformer area dc vsc shunt correction mtdc multi zone"
                + " transfer owner facts"
            : "bus load fixed generator branch "
                + (revision >= 34 ? "switch " : "")
                + "transformer area dc vsc correction mtdc multi zone transfer owner facts shunt"
                + (revision >= 32 ? " gne" : "")
                + (revision >= 33 ? " motor" : "")
                + (revision >= 34 ? " substation" : "");
    return (revision == 30 ? "0 100.0 / PSS/E-30.3" : "0, 100.0, " + revision + ", 0, 0, 60")
        + "\ntitle\n\n"
        + (revision >= 34
            ? "GENERAL, THRSHZ=0.0001\n0 / END OF SYSTEM-WIDE DATA\n@! I,'NAME'\n"
            : "")
        + Arrays.stream(order.split(" ", -1))
            .map(
                name ->
                    (sections.containsKey(name) ? sections.get(name) + "\n" : "")
                        + "0 / end of "
                        + name
                        + "\n")
            .collect(Collectors.joining())
        + "Q\n";
  }

  private Case load(String text) throws IOException {
    Files.writeString(folder.resolve("case.raw"), text);
    return Case.load("case.raw", folder);
  }

  private Case load(int revision, String section, String records) throws IOException {
    return load(raw(revision, Map.of(section, records)));
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 31, 32, 33, 34, 35})
  void everyRevisionGivesTheSameGrid(int revision) throws IOException {
    String shunt =
        revision < 32
            ? "2,1,1.05,0.95,0,100,' ',7.0,2,10"
            : revision < 35
                ? "2,1,0,1,1.05,0.95,0,100,' ',7.0,2,10"
                : "2,'1',1,0,1,1.05,0.95,0,0,100,' ',7.0,1,2,10";
    Case read = load(revision, "shunt", shunt);
    Bus bus = read.grid().element("B2", Bus.class);
    assertThat(bus)
        .extracting(Bus::name, Bus::loadMw, Bus::shuntMvar)
        .containsExactly("O'HARE, B/2", 50.0, 7.0);
    assertThat(bus.voltageLimitsPu())
        .isEqualTo(revision >= 33 ? new Range(0.97, 1.04) : Range.UNLIMITED);
    assertThat(read.grid().element("L-1-2-1", Branch.class).rating()).isEqualTo(Rating.mva(80));
    assertThat(read.grid().element("B1-G1", Generator.class).hasRegulator())
        .as("a swing unit without a range")
        .isTrue();
    assertThat(read.notes())
        .anyMatch(note -> note.contains("switched shunts"))
        .anyMatch(note -> note.contains("other ratings"));
    assertThat(
            Case.load("case.raw", folder, new Case.Options(Optional.empty(), Optional.of("B")))
                .grid()
                .ratingMva(0))
        .isEqualTo(90);
  }

  @Test
  void aLoadFollowsTheVoltageAsItsPartsSay() throws IOException {
    Grid grid = load(35, "load", "2,'2 ',1,1,1,0,0,20,4,30,-6,1,1,0,15,1,1").grid();
    OperatingPoint point = TestGrids.solve(grid);
    double v = point.voltagePu[1];
    assertThat(-point.flowMw[1]).isCloseTo(50 - 15 + 20 * v + 30 * v * v, within(1e-5));
    assertThat(-point.flowMvar[1]).isCloseTo(10 - 1 + 4 * v + 6 * v * v, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"33|4,0.9,3.0,1.0,1.0,0,0", "35|4,0.9,3.0,0,1.0,1.0,0,0,0,0"})
  void aCorrectionTableScalesTheImpedance(int revision, String table) throws IOException {
    String ratings = revision == 35 ? "0,".repeat(12) : "0,0,0,";
    String transformer =
        "1,2,0,'T',1,1,1\n0,0.2\n0.95,0,0,"
            + ratings
            + "0,0,"
            + (revision == 35 ? "0," : "")
            + "1.1,0.9,1.1,0.9,33,4\n1.0";
    Grid grid = load(raw(revision, Map.of("transformer", transformer, "correction", table))).grid();
    assertThat(grid.element("T-1-2-T", Branch.class).section().reactance())
        .isCloseTo(0.4, within(1e-9));
  }

  @Test
  void aConverterWithoutOverlapDrawsTheTangentOfItsAngle() throws IOException {
    Grid grid = load(33, "dc", "'A, B',1,0,40,200\n1,1,20,20,0,0,200\n2,1,30,30,0,0,200").grid();
    assertThat(grid.buses().get(0).loadMvar())
        .isCloseTo(40 * Math.tan(Math.toRadians(20)), within(1e-9));
    assertThat(grid.buses().get(1).loadMw()).isCloseTo(10, within(1e-9));
    assertThat(grid.buses().get(1).loadMvar())
        .isCloseTo(10 + 40 * Math.tan(Math.toRadians(30)), within(1e-9));
  }

  @Test
  void aMotorDrawsItsPowerAndMagnetizingCurrent() throws IOException {
    Bus bus =
        load(
                33,
                "motor",
                "2,'1',1,1,2,1,1,1,1,2,10,100,2,0.01,1,1,1,1,1,0,0.1,3.9,0.01,0.1,999,999,0")
            .grid()
            .buses()
            .get(1);
    assertThat(bus.loadMw()).isCloseTo(50.01, within(1e-6));
    assertThat(bus.loadMvar()).as("nearly idle: V²/(XA + XM)").isCloseTo(12.5, within(0.001));
  }

  @Test
  @SuppressWarnings("StringConcatToTextBlock") // One record to a line.
  void whatIsSimplifiedOrLeftOutHasItsLine() throws IOException {
    Case read =
        load(
            raw(
                35,
                Map.of(
                    "switch", "1,2,'@1',0,100,0,0,0,0,0,0,0,0,0,0,0,0",
                    "gne", "'G','MODEL',1,2,11,0,1\n0,1,2\n0,0,0,0,0,0,0,0,0,0\n0\n'text'",
                    "facts", "'UPFC',1,2,1,5,1,1.0,0",
                    "mtdc",
                        "'M',2,1,1,1,1\n"
                            + "1,2,20,10,0,5,100,1,1,1.5,0.5,0.01,500\n"
                            + "2,2,20,10,0,5,100,1,1,1.5,0.5,0.01,-8\n"
                            + "1,1\n"
                            + "1,2,'1',1,2")));
    assertThat(read.grid().element("Sw-1-2-@1").inService()).isFalse();
    assertThat(read.grid().buses().get(1).loadMw()).isEqualTo(50 - 5 - 8);
    assertThat(String.join("\n", read.notes()))
        .contains(
            "GNE device G",
            "FactsDevice-UPFC",
            "multi-terminal DC line M",
            "Sw-1-2-@1 has no impedance");
  }

  @Test
  void aStaleAngleLeadsToNoCollapsedRoot() throws IOException {
    Grid grid = load(raw(33, Map.of()).replace("1.0,0.0,1.04", "0.06,-75.0,1.04")).grid();
    assertThat(TestGrids.solve(grid).voltagePu[1]).isCloseTo(0.9835, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        ", 33,|, 29,|revision 29; revisions 30 to 35 are supported",
        "50.0,10.0|5O.0,10.0|line 7 (load data): PL must be a number, not '5O.0'",
        "1,2,'1 ',0.01|1,7,'1 ',0.01|line 12 (branch data): there is no bus 7",
        "'ONE'|'ONE|line 4: a quote is not closed",
        "0, 100.0|1, 100.0|changes to a case"
      })
  void aRefusalNamesThePlace(String good, String bad, String message) {
    assertThatThrownBy(() -> load(raw(33, Map.of()).replace(good, bad)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("case.raw: ")
        .hasMessageContaining(message);
  }

  @Test
  void aFileThatIsCutOffIsRefused() {
    String whole = raw(33, Map.of());
    assertThatThrownBy(() -> load(whole.substring(0, whole.indexOf("0 / end of branch"))))
        .hasMessageContaining("ends in its branch data");
  }

  @Test
  void anotherCodePageIsReadWhenItIsNamedAndRemarkedOnWhenNot() throws IOException {
    Charset cyrillic = Charset.forName("windows-1251");
    Files.writeString(
        folder.resolve("case.raw"), raw(33, Map.of()).replace("ONE", "СЕВЕР"), cyrillic);
    assertThat(
            Case.load("case.raw", folder, new Case.Options(Optional.of(cyrillic), Optional.empty()))
                .grid()
                .buses()
                .get(0)
                .name())
        .isEqualTo("СЕВЕР");
    assertThat(Case.load("case.raw", folder).notes())
        .anyMatch(note -> note.contains("Windows-1252"));
  }

  @Test
  void aZippedCaseIsReadAndOneThatUnpacksPastTheLimitIsNot() throws IOException {
    for (int mebibytes : new int[] {0, 1025}) {
      try (ZipOutputStream zip =
          new ZipOutputStream(Files.newOutputStream(folder.resolve(mebibytes + ".zip")))) {
        zip.setLevel(1);
        zip.putNextEntry(new ZipEntry("case.raw"));
        zip.write(raw(33, Map.of()).getBytes(UTF_8));
        byte[] zeros = new byte[1 << 20];
        for (int i = 0; i < mebibytes; i++) {
          zip.write(zeros);
        }
      }
    }
    assertThat(Case.load("0.zip", folder).grid().buses()).hasSize(2);
    assertThatThrownBy(() -> Case.load("1025.zip", folder))
        .hasMessageContaining("limit of 1024 MiB");
  }
}
