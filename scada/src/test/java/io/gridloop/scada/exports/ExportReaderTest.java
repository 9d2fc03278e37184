package io.gridloop.scada.exports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.Case;
import io.gridloop.grid.text.TextFile;
import io.gridloop.scada.Dialect;
import io.gridloop.scada.Qualities;
import io.gridloop.scada.TagMap;
import io.gridloop.scada.TimeText;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.testing.SharedData;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Times are seconds after 10:00 UTC on 2 March 2026, unless a test says otherwise. */
class ExportReaderTest {
  private static final Instant START = Instant.parse("2026-03-02T10:00:00Z");
  private static final List<String> PLAIN =
      List.of("0 bus-1 1.5", "0 bus-2 2.5", "4 bus-1 NaN", "4 bus-2 3.5");

  @TempDir Path folder;
  private Qualities qualities = new Qualities();
  private Dialect.Names names = Dialect.Names.USUAL;
  private String zone = "UTC";
  private List<String> remarks = List.of();
  private OptionalLong stepMs = OptionalLong.empty();

  private List<Reading> readings(Path file, Grid grid, Path tags) {
    List<Reading> readings = new ArrayList<>();
    try (ExportReader reader =
        new ExportReader(
            grid,
            Optional.of(new TagMap(TextFile.of(tags))),
            new Dialect(
                new TimeText(Optional.of(ZoneId.of(zone)), Optional.empty()), qualities, names))) {
      ExportValues values = reader.read(List.of(TextFile.of(file)), 2, count -> {});
      values.drain(readings::add);
      remarks = reader.remarks();
      stepMs = values.usualStepMs();
    }
    return readings.stream()
        .sorted(
            Comparator.comparing(Reading::getTime)
                .thenComparing(Reading::getElement)
                .thenComparing(Reading::getQuantity))
        .toList();
  }

  private List<String> read(Path file) throws IOException {
    Path tags =
        Files.writeString(
            folder.resolve("tags.csv"),
            """
            tag,element,quantity,states
            A.V,bus-1,v_pu,
            B.V,bus-2,v_pu,
            CB1,branch-1,in_service,
            CB2,branch-2,in_service,
            CB3,branch-3,in_service,Racked Out=open; Racked In=closed
            CB4,branch-4,in_service,double-point
            Not yet,,,
            """);
    return readings(file, TestGrids.ieee118(), tags).stream()
        .map(
            reading ->
                Duration.between(START, reading.getTime()).toSeconds()
                    + " "
                    + reading.getElement()
                    + " "
                    + reading.getValue())
        .toList();
  }

  /** A slash ends a line, and T0 and T4 are times. */
  private List<String> read(String text) throws IOException {
    return read(
        Files.writeString(
            folder.resolve("in"),
            text.replace(" / ", "\n")
                .replace('\'', '"')
                .replaceAll("T(\\d)\\b", "2026-03-02T10:00:0$1Z")));
  }

  private static String judged(String columns, String good, String bad) {
    return "time,tag,value,%s / T0,A.V,1.5,%2$s / T0,B.V,2.5,%2$s / T4,A.V,9,%3$s / T4,B.V,3.5,%2$s"
        .formatted(columns, good, bad);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          quality | 192 | 0
          quality | 192.0 | 24
          OPCQuality | 216 | 64
          status | 0 | 2
          quality | 0 | 2147483648
          StatusCode | 0 | 24
          Good,Questionable | True,False | True,True
          Good | 1 | 0
          IsBad | 0 | 1
          quality | OK (0x0) | Waiting for data (0x80320000)
          Quality,QualityDetail | 0,192 | 0,24
          quality,status | Good,running | something new,running
          """)
  void qualityIsNeverIgnored(String columns, String good, String bad) throws IOException {
    assertThat(read(judged(columns, good, bad))).isEqualTo(PLAIN);
  }

  @Test
  void codesThatFitSeveralSchemesNeedAWordFromTheUser() throws IOException {
    assertThatThrownBy(() -> read(judged("flag", "1", "0")))
        .hasMessageContainingAll("'flag'", "--quality ua");
    assertThatThrownBy(() -> read(judged("flag", "100", "50")))
        .hasMessageContainingAll("'flag'", "--good-quality");
    qualities = new Qualities(Optional.of(Qualities.Scheme.ONE), List.of());
    assertThat(read(judged("flag", "1", "0"))).isEqualTo(PLAIN);
    qualities = new Qualities(Optional.empty(), List.of("100"));
    assertThat(read(judged("flag", "100", "50"))).isEqualTo(PLAIN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Time,a.v,B.V / ,kV,kV / T0,1.5,2.5 / T4,I/O Timeout,3.5",
        "time,A.V,A.V.Quality,B.V,B.V (status) / T0,1.5,192,2.5,Good / T4,9,0,3.5,Good",
        "time,A.V.Value,A.V_Q,B.V.Value / T0,1.5,Good,2.5 / T4,9,Bad,3.5",
        "time,A.V,Quality,B.V,Quality / T0,1.5,Good,2.5,Good / T4,9,Bad,3.5,Good",
        "Timestamp,A.V,Timestamp.1,B.V / T0,1.5,T4,3.5 / T4,Bad,T0,2.5",
        "A.V,A.V.Time,B.V,B.V.Time / 1.5,T0,3.5,T4 / Bad,T4,2.5,T0",
        ",A.V,,B.V / T0,1.5,T4,3.5 / T4,Bad,T0,2.5",
        "time,A.V,B.V / 46083.416667,1.5,2.5 / 46083.41671,Bad,3.5",
        "path,value,timestamp / A.V,1.5,Mon Mar 02 10:00:00 UTC 2026 / B.V,2.5,T0 / A.V,,T4 /"
            + " B.V,3.5,T4",
        "#datatype,string,x,double,string,string / ,result,_time,_value,_field,_measurement /"
            + " ,,T0,1.5,A.V,m / ,,T4,NaN,A.V,m /  / #datatype,a,b,c,d,e,f /"
            + " ,result,_value,_time,_field,name,x / ,,2.5,T0,value,B.V,1 / ,,3.5,T4,value,B.V,1",
        "{'Items':[{'Name':'A.V','Items':[{'Timestamp':'T0','Value':1.5},{'Timestamp':'T4','Value':9,'Good':false}]},{'Items':[{'Timestamp':'T0','Value':2.5},{'Timestamp':'T4','Value':3.5}],'Name':'B.V'}]}"
      })
  void everyLayoutGivesTheSameReadings(String text) throws IOException {
    assertThat(read(text)).isEqualTo(PLAIN);
    assertThat(remarks).singleElement().asString().startsWith("1 values have bad quality");
  }

  @Test
  void flagsNameAnyOtherColumns() throws IOException {
    String text = judged("ok?", "good", "bad").replace("time,tag,value", "wann,was,wieviel");
    assertThatThrownBy(() -> read(text)).hasMessageContaining("--time-column");
    names =
        new Dialect.Names(
            Optional.of("was"), Optional.of("wann"), Optional.of("wieviel"), Optional.of("ok?"));
    assertThat(read(text)).isEqualTo(PLAIN);
  }

  /** The files were written by DuckDB. */
  @ParameterizedTest
  @ValueSource(strings = {"snappy", "zstd", "gzip"})
  void parquetIsRead(String codec) throws IOException {
    Path file = Path.of(SharedData.ROOT + "/scada/src/test/resources/" + codec + ".parquet");
    assertThat(read(file)).isEqualTo(PLAIN);
    Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(Files.readAllBytes(file), 200));
    assertThatThrownBy(() -> read(cut))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cut off");
  }

  @Test
  void aWorkbookGivesItsStoredNumbersFromEverySheet() throws IOException {
    Path file = folder.resolve("in.xlsx");
    try (XSSFWorkbook workbook = new XSSFWorkbook();
        OutputStream out = Files.newOutputStream(file)) {
      workbook.createSheet("Notes").createRow(0).createCell(0).setCellValue("Exported on Monday");
      CellStyle clock = workbook.createCellStyle();
      clock.setDataFormat((short) 22);
      CellStyle rounded = workbook.createCellStyle();
      rounded.setDataFormat((short) 1);
      for (int scan = 0; scan < 2; scan++) {
        Sheet sheet = workbook.createSheet();
        Row header = sheet.createRow(2);
        Row row = sheet.createRow(3);
        for (int column = 0; column < 3; column++) {
          header.createCell(column + 1).setCellValue(List.of("Time", "A.V", "B.V").get(column));
          row.createCell(column + 1).setCellStyle(column == 0 ? clock : rounded);
        }
        row.getCell(1).setCellValue(LocalDateTime.of(2026, 3, 2, 10, 0, 4 * scan));
        row.getCell(2).setCellValue(List.of("1,5", "No Data").get(scan));
        row.getCell(3).setCellValue(2.5 + scan);
      }
      workbook.write(out);
    }
    assertThat(read(file)).isEqualTo(PLAIN);
  }

  @Test
  void aLongJsonSeriesIsReadWhereverItsNameStands() throws IOException {
    String items =
        IntStream.range(0, 500)
            .mapToObj(i -> "{'Timestamp':" + (START.getEpochSecond() + 60L * i) + ",'Value':1}")
            .collect(Collectors.joining(",", "'Items':[", "]"));
    assertThat(read("{'Items':[{'Name':'A.V'," + items + "},{" + items + ",'Name':'B.V'}]}"))
        .hasSize(1000)
        .doesNotHaveDuplicates();
    assertThat(stepMs).hasValue(60_000);
  }

  @Test
  void positionsAreDoublePointsOrNamedStatesAndNeverGuessed() throws IOException {
    assertThat(
            read("time,CB1,CB2,CB3,CB4 / T0,1,1,Racked In,1 / T4,2,1,racked out,1 / T8,0,,Test,3"))
        .containsExactly(
            "0 branch-1 0.0",
            "0 branch-2 NaN",
            "0 branch-3 1.0",
            "0 branch-4 0.0",
            "4 branch-1 1.0",
            "4 branch-2 NaN",
            "4 branch-3 0.0",
            "4 branch-4 0.0",
            "8 branch-1 NaN",
            "8 branch-3 NaN",
            "8 branch-4 NaN");
    assertThat(remarks)
        .anyMatch(remark -> remark.endsWith("give their states in the tag map: CB2."));
    assertThat(read("time,CB1 / T0,1 / T4,0")).containsExactly("0 branch-1 1.0", "4 branch-1 0.0");
  }

  @Test
  void straysAreSkippedAndShownUnlessTheyAreMost() throws IOException {
    assertThat(
            read(
                "time,A.V,B.V / ---,---,--- / 1970-01-01 00:00,7,7 / T0,1.5,2.5 / T4,x,3.5 /"
                    + " Total,1,2"))
        .isEqualTo(PLAIN);
    assertThat(remarks.get(0))
        .contains(
            "2 rows of in skipped", "line 3: the time '1970", "line 6: 'Total' is not a time");
    assertThatThrownBy(() -> read("time,A.V / T0,1 / one,1 / two,1"))
        .hasMessageContaining("2 of 3 rows are no readings; the first is line 3");
  }

  private String autumn(String rows) throws IOException {
    zone = "Europe/Berlin";
    long midnightS = Duration.between(START, Instant.parse("2026-10-25T00:00:00Z")).toSeconds();
    return read(
            "tag,time,value / "
                + rows.replaceAll("(\\w) (\\S+) (\\d);? ?", "$1.V,2026-10-25 $2,$3\n"))
        .stream()
        .map(row -> row.split(" ", 3))
        .map(row -> (Long.parseLong(row[0]) - midnightS) / 60 + "=" + row[2].charAt(0))
        .collect(Collectors.joining(" "));
  }

  /** The results are minutes after midnight UTC. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          A 01:30 1; A 02:30 2; A 02:30 3; A 03:30 4 | -30=1 30=2 90=3 150=4
          A 03:30 4; A 02:30 3; A 02:30 2; A 01:30 1 | -30=1 30=2 90=3 150=4
          A 02:50 1; A 02:10 2; B 02:50 3; B 02:10 4 | 50=1 50=3 70=2 70=4
          A 01:00 1; B 01:00 2; A 01:30 3; A 02:50 4; A 02:10 5; B 02:20 6 | -60=1 -60=2 -30=3 50=4 70=5 80=6
          A 01:30 1; A 02:30 2 | -30=1 30=2
          """)
  void theDoubledHourFollowsTheOrderOfTheRows(String rows, String expected) throws IOException {
    assertThat(autumn(rows)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"A 02:30 1; A 03:30 2", "A 02:30 1", "A 02:10 1; A 02:10 2; A 02:20 3; A 02:20 4"})
  void anOrderThatDoesNotTellIsRefused(String rows) {
    assertThatThrownBy(() -> autumn(rows))
        .hasMessageContainingAll("order of the rows", "--time-zone");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "opc-da-quality",
        "aspen-status",
        "pi-good-column",
        "wide-quality",
        "telegraf-quality",
        "double-point",
        "time-value-pairs",
        "excel-serial",
        "dst-autumn",
        "stamp-1970",
        "sql-footer",
        "ignition-tall",
        "influx-csv",
        "pi-web-json",
        "parquet",
        "xlsx"
      })
  void theFieldsExportsHoldNothingButThePlainReadings(String name) throws IOException {
    zone = name.startsWith("dst") ? "Europe/Berlin" : "UTC";
    List<String> read = field(name);
    List<String> plain = field("plain");
    assertThat(plain).containsAll(read);
    assertThat(read)
        .hasSizeGreaterThan(name.startsWith("time-value") ? plain.size() / 3 : plain.size() - 5);
  }

  private List<String> field(String name) throws IOException {
    Path from = SharedData.path("field/scada/" + name);
    try (Stream<Path> files = Files.list(from)) {
      List<Reading> all =
          readings(
              files.filter(file -> !file.endsWith("tags.csv")).findAny().orElseThrow(),
              Case.load("examples/five-bus.m", SharedData.ROOT).grid(),
              from.resolve("tags.csv"));
      return all.stream()
          .filter(
              reading ->
                  reading.getQuality() == Quality.GOOD
                      && reading.getQuantity() != Quantity.IN_SERVICE)
          .map(
              reading ->
                  Duration.between(all.get(0).getTime(), reading.getTime())
                      + reading.getElement()
                      + reading.getQuantity()
                      + reading.getValue())
          .toList();
    }
  }
}
