package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.apicurio.registry.resolver.ParsedSchema;
import io.apicurio.registry.resolver.SchemaLookupResult;
import io.apicurio.registry.resolver.SchemaParser;
import io.apicurio.registry.resolver.SchemaResolver;
import io.apicurio.registry.resolver.client.RegistryClientFacade;
import io.apicurio.registry.resolver.data.Record;
import io.apicurio.registry.resolver.strategy.ArtifactReference;
import io.apicurio.registry.resolver.strategy.ArtifactReferenceResolverStrategy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The seam for Confluent's serde, tried with Apicurio's, whose schemas are kept in memory here. */
@Tag("integration")
class OtherSerdeTest {
  private static final List<ParsedSchema<Schema>> SCHEMAS = new ArrayList<>();

  @TempDir Path folder;

  public static final class InMemory implements SchemaResolver<Schema, Object> {
    private SchemaParser<Schema, Object> parser;

    @Override
    public void configure(Map<String, ?> settings, SchemaParser<Schema, Object> given) {
      parser = given;
    }

    @Override
    public SchemaLookupResult<Schema> resolveSchema(Record<Object> data) {
      ParsedSchema<Schema> schema = parser.getSchemaFromData(data);
      synchronized (SCHEMAS) {
        if (SCHEMAS.stream()
            .noneMatch(known -> known.getParsedSchema().equals(schema.getParsedSchema()))) {
          SCHEMAS.add(schema);
        }
        return result(
            SCHEMAS.stream()
                    .map(ParsedSchema::getParsedSchema)
                    .toList()
                    .indexOf(schema.getParsedSchema())
                + 1000);
      }
    }

    @Override
    public SchemaLookupResult<Schema> resolveSchemaByArtifactReference(
        ArtifactReference reference) {
      return result(reference.getContentId().intValue());
    }

    private static SchemaLookupResult<Schema> result(int id) {
      synchronized (SCHEMAS) {
        return SchemaLookupResult.<Schema>builder()
            .contentId(id)
            .globalId(id)
            .parsedSchema(SCHEMAS.get(id - 1000))
            .build();
      }
    }

    @Override
    public SchemaParser<Schema, Object> getSchemaParser() {
      return parser;
    }

    @Override
    public void setClientFacade(RegistryClientFacade unused) {}

    @Override
    public void setArtifactResolverStrategy(
        ArtifactReferenceResolverStrategy<Schema, Object> unused) {}

    @Override
    public void reset() {}

    @Override
    public void close() {}
  }

  @Test
  void theWholeLoopRunsOnASerdeThatTheSettingsName() throws IOException {
    Path settings =
        Files.writeString(
            folder.resolve("settings.yaml"),
            """
            bootstrap-server: %s
            registry: http://127.0.0.1:1
            serde: io.apicurio.registry.serde.avro.AvroSerde
            serde-settings:
              apicurio.registry.schema-resolver: %s
              apicurio.registry.use-specific-avro-reader: true
            """
                .formatted(SharedCluster.CLUSTER.bootstrapServers(), InMemory.class.getName()));
    assertThat(
            Cli.ok(
                "simulate",
                Cli.EXAMPLES.resolve("five-bus-trip.yaml"),
                "--via",
                "kafka",
                "--config",
                settings,
                "--out",
                folder))
        .containsPattern("five-bus-trip +coupled +cleared +\\d+");
    assertThat(SCHEMAS)
        .extracting(schema -> schema.getParsedSchema().getName())
        .contains("Measurement", "TopologyChange", "Decision", "AgcCommand");
  }
}
