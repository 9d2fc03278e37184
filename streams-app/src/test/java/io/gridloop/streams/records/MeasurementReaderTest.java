package io.gridloop.streams.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.cluster.EmbeddedRegistry;
import io.gridloop.control.Telemetry;
import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.streams.testing.Records;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the direct reader to Avro's general one. */
class MeasurementReaderTest {
  private static final List<String> IDS = List.of("", "bus-1", "bus-10", "bus-2", "Zürich 380");

  @TempDir Path folder;
  private final Random random = new Random(1);
  private EmbeddedRegistry registry;
  private RegistryClient client;
  private AvroSerde<Measurement> serde;

  @BeforeEach
  void start() {
    registry = new EmbeddedRegistry(folder.resolve("r.json"), "127.0.0.1", 0, "");
    client = new RegistryClient("http://127.0.0.1:" + registry.port());
    serde = new AvroSerde<>(Measurement.class, client);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Measurement anyMeasurement() {
    List<Reading> readings =
        Stream.generate(
                () ->
                    new Reading(
                        any(IDS),
                        any(List.of(Quantity.values())),
                        Double.longBitsToDouble(random.nextLong()),
                        Instant.ofEpochMilli(random.nextLong() >> random.nextInt(64)),
                        any(List.of(Quality.values()))))
            .limit(random.nextInt(20))
            .toList();
    return new Measurement(any(IDS), readings, random.nextBoolean() ? Records.START : null, 1);
  }

  private Optional<Telemetry> directly(byte[] value) {
    return serde.openInOwnLayout(value, null).flatMap(MeasurementReader::readDirectly);
  }

  private Optional<Telemetry> generally(byte[] value) {
    try {
      return Optional.of(MeasurementReader.telemetry(serde.decode(value, null)));
    } catch (UndecodableException e) {
      return Optional.empty();
    }
  }

  private byte[] encode(Measurement record, Schema named, boolean inBlocks) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(ByteBuffer.allocate(5).putInt(1, client.register("other", named)).array());
    BinaryEncoder encoder =
        inBlocks
            ? new EncoderFactory().configureBlockSize(64).blockingBinaryEncoder(out, null)
            : EncoderFactory.get().binaryEncoder(out, null);
    new SpecificDatumWriter<>(Measurement.class).write(record, encoder);
    encoder.flush();
    return out.toByteArray();
  }

  @Test
  void everySoundValueIsReadDirectlyHoweverItsArrayIsCut() throws IOException {
    for (int i = 0; i < 60; i++) {
      Measurement record = anyMeasurement();
      assertThat(directly(encode(record, Measurement.getClassSchema(), i % 2 == 0)))
          .contains(MeasurementReader.telemetry(record));
    }
  }

  @Test
  void bothReadersMakeTheSameOfDamage() {
    int sound = 0;
    int tries = 2000;
    for (int i = 0; i < tries; i++) {
      byte[] whole = serde.encode("t", anyMeasurement());
      byte[] value = Arrays.copyOf(whole, whole.length + (i % 10 == 0 ? random.nextInt(-2, 3) : 0));
      value[random.nextInt(5, value.length)] = (byte) random.nextInt();
      assertThat(directly(value)).isEqualTo(generally(value));
      sound += generally(value).isPresent() ? 1 : 0;
    }
    assertThat(sound).isBetween(tries / 10, tries * 9 / 10);
  }

  @Test
  void aLaterFormatIsRefusedWithItsCause() {
    byte[] value = serde.encode("t", new Measurement("rtu", List.of(), null, 2));
    assertThatThrownBy(() -> MeasurementReader.read(serde, value, new RecordHeaders()))
        .hasMessageContaining("format version 2");
  }

  @Test
  void aWriterWithOtherSymbolsIsReadByTheirNames() throws IOException {
    Schema swapped =
        new Schema.Parser()
            .parse(
                Measurement.getClassSchema()
                    .toString()
                    .replace("\"V_PU\",\"P_FROM_MW\"", "\"P_FROM_MW\",\"V_PU\""));
    byte[] value =
        encode(Records.of("x", Records.START, Map.of(Quantity.V_PU, 7.0)), swapped, false);
    assertThat(MeasurementReader.read(serde, value, new RecordHeaders()).samples())
        .extracting(Sample::signal)
        .containsExactly(Signal.P_FROM_MW);
  }
}
