package io.gridloop.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.cluster.EmbeddedRegistry;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.RejectionCause;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AvroSerdeTest {
  private static final Measurement RECORD =
      new Measurement(
          "rtu",
          List.of(
              new Reading(
                  "bus-1",
                  Quantity.V_PU,
                  1.02,
                  Instant.parse("2026-03-02T10:00:00Z"),
                  Quality.GOOD)),
          null,
          1);

  @TempDir Path folder;
  private EmbeddedRegistry registry;
  private RegistryClient client;
  private AvroSerde<Measurement> serde;

  @BeforeEach
  void start() {
    registry =
        new EmbeddedRegistry(
            folder.resolve("r.json"), "127.0.0.1", 0, RegistryClient.basic("ada:p@ss"));
    client = new RegistryClient("http://ada:p%40ss@127.0.0.1:" + registry.port() + "/");
    serde = new AvroSerde<>(Measurement.class, client);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  private RejectionCause causeOf(byte[] bytes) {
    return org.junit.jupiter.api.Assertions.assertThrows(
            UndecodableException.class, () -> serde.decode(bytes, null))
        .reason();
  }

  private static byte[] framed(int id, int... body) {
    ByteBuffer bytes = ByteBuffer.allocate(5 + body.length).put((byte) 0).putInt(id);
    Arrays.stream(body).forEach(value -> bytes.put((byte) value));
    return bytes.array();
  }

  @Test
  void aValueIsAZeroAnIdAndAvro() {
    byte[] bytes = serde.serializer().serialize("t", RECORD);
    assertThat(bytes).startsWith(0, 0, 0, 0, 1, 6, 'r', 't', 'u');
    assertThat(serde.deserializer().deserialize("t", bytes)).isEqualTo(RECORD);
  }

  @Test
  void theSchemaMayBeNamedByAGuidInAHeader() {
    byte[] bytes = serde.encode("t", RECORD);
    UUID guid = UUID.nameUUIDFromBytes(Measurement.getClassSchema().toString().getBytes(UTF_8));
    RecordHeaders headers = new RecordHeaders();
    headers.add(
        "__value_schema_id",
        ByteBuffer.allocate(17)
            .put((byte) 1)
            .putLong(guid.getMostSignificantBits())
            .putLong(guid.getLeastSignificantBits())
            .array());
    assertThat(serde.decode(Arrays.copyOfRange(bytes, 5, bytes.length), headers)).isEqualTo(RECORD);
  }

  @Test
  void dataIsReadWithItsWritersSchema() {
    Schema other =
        SchemaBuilder.record("Measurement")
            .namespace("io.gridloop.schemas.avro")
            .fields()
            .requiredInt("extra")
            .requiredString("source")
            .endRecord();
    assertThat(serde.decode(framed(client.register("other", other), 14, 2, 'x'), null))
        .isEqualTo(new Measurement("x", List.of(), null, 1));
  }

  @Test
  void eachKindOfBadValueHasItsCause() {
    byte[] good = serde.encode("t", RECORD);
    assertThat(causeOf(null)).isEqualTo(RejectionCause.NO_VALUE);
    assertThat(causeOf("{\"json\": true}".getBytes(UTF_8))).isEqualTo(RejectionCause.NOT_AVRO);
    assertThat(causeOf(Arrays.copyOf(good, good.length - 3))).isEqualTo(RejectionCause.NOT_AVRO);
    assertThat(causeOf(Arrays.copyOf(good, good.length + 1))).isEqualTo(RejectionCause.NOT_AVRO);
    assertThat(causeOf(framed(999))).isEqualTo(RejectionCause.UNKNOWN_SCHEMA);
    assertThat(causeOf(framed(client.register("commands", AgcCommand.getClassSchema()))))
        .isEqualTo(RejectionCause.WRONG_SCHEMA);
    assertThat(causeOf(serde.encode("t", new Measurement("", List.of(), null, 2))))
        .isEqualTo(RejectionCause.WRONG_SCHEMA);
  }

  @Test
  void aClaimOfBillionsOfItemsOrBytesIsRefusedWithoutMakingRoomForThem() {
    int id = serde.register("t");
    assertThat(causeOf(framed(id, 0, 0xE0, 0xFF, 0xFF, 0xFF, 0x0E)))
        .isEqualTo(RejectionCause.NOT_AVRO);
    assertThat(causeOf(framed(id, 0xE0, 0xFF, 0xFF, 0xFF, 0x0F)))
        .isEqualTo(RejectionCause.NOT_AVRO);
  }

  @Test
  void randomDamageNeverGivesAnythingButARecordOrARefusal() {
    byte[] good = serde.encode("t", RECORD);
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 3000; i++) {
      byte[] damaged = good.clone();
      random.ints(3, 5, good.length).forEach(at -> damaged[at] = (byte) random.nextInt());
      try {
        assertThat(serde.decode(damaged, null).getReadings()).doesNotContainNull();
      } catch (UndecodableException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(1000);
  }

  @Test
  void anOutageIsNotBadDataAndItsMessageHoldsNoPassword() {
    registry.close();
    assertThatThrownBy(() -> serde.decode(framed(1), null))
        .isInstanceOf(RegistryException.class)
        .hasMessage(
            "the schema registry at http://127.0.0.1:" + registry.port() + " cannot be reached");
  }
}
