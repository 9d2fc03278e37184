package io.gridloop.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.BusSpec;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.TopologyChange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds today's schemas to every released one, which {@code released/} keeps by release. */
class ContractTest {
  static Stream<Schema> current() {
    return Stream.of(
        Measurement.getClassSchema(),
        TopologyChange.getClassSchema(),
        ModeChange.getClassSchema(),
        AgcCommand.getClassSchema(),
        Decision.getClassSchema(),
        RejectedRecord.getClassSchema());
  }

  private static List<SchemaCompatibility.Incompatibility> faults(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("current")
  void oldAndNewReadEachOther(Schema current) throws IOException {
    try (Stream<Path> releases = Files.list(Path.of("src/test/resources/released"))) {
      assertThat(releases)
          .isNotEmpty()
          .allSatisfy(
              release -> {
                Schema released =
                    new Schema.Parser()
                        .parse(Files.readString(release.resolve(current.getName() + ".json")));
                assertThat(faults(current, released)).isEmpty();
                assertThat(faults(released, current)).isEmpty();
              });
    }
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("current")
  void everyFieldIsDocumentedAndEveryEnumCanGrow(Schema schema) {
    switch (schema.getType()) {
      case RECORD ->
          schema
              .getFields()
              .forEach(
                  field -> {
                    assertThat(field.doc()).as(schema.getName() + "." + field.name()).isNotBlank();
                    everyFieldIsDocumentedAndEveryEnumCanGrow(field.schema());
                  });
      case ENUM -> assertThat(schema.getEnumDefault()).as(schema.getName()).isNotNull();
      case ARRAY -> everyFieldIsDocumentedAndEveryEnumCanGrow(schema.getElementType());
      case UNION -> schema.getTypes().forEach(this::everyFieldIsDocumentedAndEveryEnumCanGrow);
      default -> {}
    }
  }

  @Test
  void aRecordThatHasGrownKeepsItsReleasedConstructor() {
    BusSpec bus = new BusSpec("b", "", 0.0, 0.0, 0.0, 0.0, 0.0, 0.9, 1.1, true);
    assertThat(bus)
        .extracting(BusSpec::getMetered, BusSpec::getCurrentMw)
        .containsExactly(true, 0.0);
  }
}
