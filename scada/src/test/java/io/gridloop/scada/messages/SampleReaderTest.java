package io.gridloop.scada.messages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gridloop.grid.text.TextFile;
import io.gridloop.scada.Dialect;
import io.gridloop.scada.Qualities;
import io.gridloop.scada.TagMap;
import io.gridloop.scada.TimeText;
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
import org.junit.jupiter.params.provider.ValueSource;

class SampleReaderTest {
  private static final Instant TIME = Instant.parse("2026-03-02T10:00:00Z");

  @TempDir Path folder;
  private final Qualities qualities = new Qualities();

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
    Dialect.Names names =
        fields.length == 0
            ? Dialect.Names.USUAL
            : new Dialect.Names(
                Optional.of(fields[0]),
                Optional.of(fields[1]),
                Optional.of(fields[2]),
                Optional.of(fields[3]));
    return new SampleReader(
            "g",
            tags,
            new Dialect(new TimeText(Optional.empty(), Optional.empty()), qualities, names))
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
          192 | GOOD
          24 | BAD
          68 | UNCERTAIN
          262336 | GOOD
          262168 | BAD
          500 | BAD
          false | BAD
          'OK (0x0)' | GOOD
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
    assertThat(content.faults()).containsOnlyKeys(RejectionCause.IMPLAUSIBLE_TIME);
    assertThat(content.measurements()).hasSize(1);
    assertThat(read("", "[".repeat(5000)).faults()).containsOnlyKeys(RejectionCause.OVER_LIMIT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'timestamp':1,'values':[{'id':'A.KV','v':50,'t':1772445600000,'q':%s}]} | true | false
          {'fields':{'A.KV':50,'Quality':'%s'},'name':'opcua','tags':{'id':'ns=2;s=x'},'timestamp':1772445600} | OK (0x0) | StatusBad (0x80000000)
          {'metrics':[{'fields':{'value':50},'name':'m','tags':{'point':'A.KV','Quality':'%s'},'timestamp':1772445600}]} | Good | Bad
          {'MessageType':'ua-data','Messages':[{'Payload':{'A.KV':{'Value':50,'SourceTimestamp':1772445600,'StatusCode':%s}}}]} | {} | {'Code':2156658688}
          {'Messages':[{'Timestamp':1772445600,'Status':%s,'Payload':{'A.KV':{'Value':{'Type':11,'Body':50},'Status':0}}}]} | 0 | 2147483648
          {'NodeId':'ns=2;i=7','DisplayName':'A.KV','Value':{'Value':50,'SourceTimestamp':1772445600,'StatusCode':{'Symbol':'%s'}}} | Good | BadSensorFailure
          {'Name':'A.KV','Items':[{'Timestamp':1772445600,'Value':50,'Good':true,'Questionable':%s}]} | false | true
          {'status':'success','data':[{'tag':'A.KV','ts':1772445600,'val':50,'status':'%s'}]} | ok | fault
          {'time':1772445600,'A.KV':50,'quality':'%s'} | good | stale
          """)
  void gatewaysAreReadAsTheyComeWithTheirQualities(String shape, String good, String bad)
      throws IOException {
    assertThat(only(read("", shape.formatted(good))).getReadings())
        .containsExactly(new Reading("bus-1", Quantity.V_PU, 1.0, TIME, Quality.GOOD));
    assertThat(only(read("", shape.formatted(bad))).getReadings())
        .singleElement()
        .extracting(Reading::getQuality)
        .isNotEqualTo(Quality.GOOD);
  }

  @Test
  void aDigitalStateCountsByItsNameAndASystemStateIsBad() throws IOException {
    String sample =
        "{'Name':'%s','Timestamp':1772445600,'Value':{'Name':'%s','Value':%d,'IsSystem':%b}}\n";
    assertThat(
            only(read(
                    "",
                    sample.formatted("A.CB", "Closed", 0, false)
                        + sample.formatted("A.CB", "Open", 1, false)
                        + sample.formatted("A.KV", "I/O Timeout", 246, true)))
                .getReadings())
        .extracting(Reading::getValue, Reading::getQuality)
        .containsExactly(
            tuple(1.0, Quality.GOOD), tuple(0.0, Quality.GOOD), tuple(Double.NaN, Quality.BAD));
  }

  @Test
  void zeroIsBadOnceTheFeedHasShownThatItIsOpcClassicAndOneNeedsAWord() throws IOException {
    String sample = "{'tag':'A.KV','time':1772445600,'value':1,'quality':%d}";
    assertThat(read("", sample.formatted(1)).faults().get(RejectionCause.INVALID_VALUE))
        .singleElement()
        .asString()
        .contains("'quality'", "--quality");
    assertThat(only(read("", sample.formatted(0) + sample.formatted(192))).getReadings())
        .extracting(Reading::getQuality)
        .containsExactly(Quality.BAD, Quality.GOOD);
  }

  @ParameterizedTest
  @ValueSource(strings = {"7", "null", "'text'", "{}", "[1,2]", "{'a':{'b':1}}", "{'value':1}"})
  void validJsonWithoutASampleIsOfTheWrongShape(String json) throws IOException {
    assertThat(read("", json).faults()).containsOnlyKeys(RejectionCause.WRONG_SCHEMA);
  }
}
