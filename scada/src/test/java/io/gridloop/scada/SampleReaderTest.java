package io.gridloop.scada;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gridloop.grid.text.TextFile;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.RejectionCause;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SampleReaderTest {
  private static final Instant TIME = Instant.parse("2026-03-02T10:00:00Z");

  @TempDir Path folder;

  private SampleReader.Content read(String key, String json, String... fields) throws IOException {
    TagMap tags =
        new TagMap(
            TextFile.of(
                Files.writeString(
                    folder.resolve("tags.csv"),
                    """
                    tag,element,quantity,scale,offset,source,description
                    A.KV,bus-1,v_pu,0.01,0.5,rtu-a,a column of the user's own
                    A.CB,branch-1,in_service,,,rtu-a,
                    A.ALIVE,,heartbeat,,,rtu-a,
                    """)));
    List<String> names =
        fields.length == 0 ? List.of("tag", "time", "value", "quality") : List.of(fields);
    return new SampleReader(
            new SampleReader.Options(
                "g",
                tags,
                new TimeText(Optional.empty(), Optional.empty()),
                names.get(0),
                names.get(1),
                names.get(2),
                names.get(3)))
        .read(key.getBytes(UTF_8), json.replace('\'', '"').getBytes(UTF_8));
  }

  private static Measurement only(SampleReader.Content content) {
    assertThat(content.faults()).isEmpty();
    return content.measurements().get(new SampleReader.Origin("g", "rtu-a"));
  }

  @Test
  void plainConnectAndOpcUaSamplesGiveTheSameReading() throws IOException {
    assertThat(
            List.of(
                read("", "{'tag':'A.KV','time':'2026-03-02T10:00:00Z','value':50}"),
                read(
                    "A.KV",
                    "{'schema':{},'payload':{'time':1772445600000,'value':'50','quality':'Good'}}"),
                read(
                    "",
                    "[{'NodeId':'A.KV','Value':{'Value':{'Type':11,'Body':50},'SourceTimestamp':'2026-03-02T11:00:00+01:00','StatusCode':{}}}]",
                    "NodeId",
                    "Value.SourceTimestamp",
                    "Value.Value",
                    "Value.StatusCode")))
        .allSatisfy(
            content ->
                assertThat(only(content).getReadings())
                    .containsExactly(new Reading("bus-1", Quantity.V_PU, 1.0, TIME, Quality.GOOD)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          0                              | GOOD
          'Good_LocalOverride'           | GOOD
          'OK'                           | GOOD
          1083179008                     | UNCERTAIN
          'UncertainLastUsableValue'     | UNCERTAIN
          'questionable'                 | UNCERTAIN
          2147811328                     | BAD
          -2147155968                    | BAD
          '0x80050000'                   | BAD
          {'Symbol':'BadNotConnected'}   | BAD
          'Comm Fail'                    | BAD
          """)
  void qualitiesAreUnderstood(String quality, Quality expected) throws IOException {
    assertThat(
            only(read("", "{'tag':'A.KV','time':1772445600,'value':1,'quality':" + quality + "}"))
                .getReadings()
                .get(0)
                .getQuality())
        .isEqualTo(expected);
  }

  @Test
  void positionsStatusTextAndHeartbeatsComeThrough() throws IOException {
    Measurement record =
        only(
            read(
                "",
                "[{'tag':'A.CB','time':1772445600,'value':false},{'tag':'A.KV','time':1772445600,'value':'I/O"
                    + " Timeout'},{'tag':'A.ALIVE','time':1772445600}]"));
    assertThat(record.getReadings())
        .extracting(Reading::getValue, Reading::getQuality)
        .containsExactly(tuple(0.0, Quality.GOOD), tuple(Double.NaN, Quality.BAD));
    assertThat(record.getHeartbeat()).isEqualTo(TIME);
  }

  @Test
  void oneBadSampleDoesNotSpoilTheOthers() throws IOException {
    SampleReader.Content content =
        read(
            "",
            "[{'tag':'B','time':1,'value':1},{'tag':'A.KV','value':1},7,{'tag':'A.KV','time':1772445600,'value':1}]");
    assertThat(content.unmappedTags()).containsExactly("B");
    assertThat(content.faults())
        .containsOnlyKeys(RejectionCause.IMPLAUSIBLE_TIME, RejectionCause.NOT_JSON);
    assertThat(content.measurements()).hasSize(1);
    assertThat(read("", "[".repeat(5000)).faults()).containsOnlyKeys(RejectionCause.NOT_JSON);
  }
}
