package io.gridloop.schemas;

import io.gridloop.schemas.avro.RejectionCause;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Gridloop's records in Confluent's wire format. Thread-safe.
 *
 * <p>It writes a zero byte, a four-byte schema id and Avro binary, under the subject {@code
 * <topic>-value}. It also reads values whose schema is named in the {@code __value_schema_id}
 * header. Data is read with its writer's schema. Bad bytes give an {@link UndecodableException},
 * and a registry outage a {@link RegistryException}.
 */
public final class AvroSerde<T extends SpecificRecord> implements Serde<T> {
  /** The highest {@code formatVersion} that this release reads, and the one that it writes. */
  public static final int FORMAT_VERSION = 1;

  private static final String SCHEMA_HEADER = "__value_schema_id";
  private static final int ID_PREFIX_BYTES = 5;
  private static final int GUID_PREFIX_BYTES = 17;
  private static final int MAX_CACHED_SCHEMAS = 1000;

  /** For one writer's schema, and whether that gives the same bytes as this release's. */
  private record Reader<T>(DatumReader<T> datum, boolean ownLayout) {}

  private record Body<T>(Reader<T> reader, BinaryDecoder decoder) {}

  private final RegistryClient registry;
  private final SpecificData model;
  private final Schema schema;
  private final int versionField;
  private final DatumWriter<T> writer;
  private final Map<String, Integer> idsByTopic = new ConcurrentHashMap<>();

  /** By schema id or GUID; empty for a schema that cannot be read as this type. */
  private final Map<Object, Optional<Reader<T>>> readers = new ConcurrentHashMap<>();

  /** For one of the generated top-level records, such as {@code Measurement.class}. */
  public AvroSerde(Class<T> type, RegistryClient registry) {
    this.registry = registry;
    model = SpecificData.getForClass(type);
    schema = model.getSchema(type);
    versionField = schema.getField("formatVersion").pos();
    writer = new SpecificDatumWriter<>(schema, model);
  }

  /** Registers the schema for a topic now, so that {@link #encode} will not need the registry. */
  public int register(String topic) {
    return idsByTopic.computeIfAbsent(topic, name -> registry.register(name + "-value", schema));
  }

  public byte[] encode(String topic, T value) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(256);
    out.writeBytes(ByteBuffer.allocate(ID_PREFIX_BYTES).putInt(1, register(topic)).array());
    try {
      BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(out, null);
      writer.write(value, encoder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  public T decode(byte @Nullable [] bytes, @Nullable Headers headers) {
    Body<T> body = open(bytes, headers);
    T value = read(body.reader().datum(), body.decoder());
    if ((Integer) value.get(versionField) > FORMAT_VERSION) {
      throw new UndecodableException(
          RejectionCause.WRONG_SCHEMA,
          "format version " + value.get(versionField) + " needs a later release of Gridloop");
    }
    return value;
  }

  /**
   * For a caller that reads the fields itself: a decoder at the first one, if the writer's schema
   * has the fields, types and symbols of this release's, in the same order.
   */
  public Optional<BinaryDecoder> openInOwnLayout(
      byte @Nullable [] bytes, @Nullable Headers headers) {
    Body<T> body = open(bytes, headers);
    return body.reader().ownLayout() ? Optional.of(body.decoder()) : Optional.empty();
  }

  private Body<T> open(byte @Nullable [] bytes, @Nullable Headers headers) {
    if (bytes == null) {
      throw new UndecodableException(RejectionCause.NO_VALUE, "the record has no value");
    }
    Header header = headers == null ? null : headers.lastHeader(SCHEMA_HEADER);
    byte[] named = header == null ? null : header.value();
    Object schemaKey = schemaKey(named == null ? bytes : named);
    int start = named != null ? 0 : schemaKey instanceof UUID ? GUID_PREFIX_BYTES : ID_PREFIX_BYTES;
    return new Body<>(
        reader(schemaKey),
        DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null));
  }

  private T read(DatumReader<T> reader, BinaryDecoder decoder) {
    try {
      T value = reader.read(null, decoder);
      if (decoder.isEnd()) {
        return value;
      }
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw new UndecodableException(
          RejectionCause.NOT_AVRO, "the bytes do not follow the schema that they name");
    }
    throw new UndecodableException(RejectionCause.NOT_AVRO, "bytes are left over after the record");
  }

  private static Object schemaKey(byte[] prefix) {
    ByteBuffer buffer = ByteBuffer.wrap(prefix);
    if (prefix.length >= ID_PREFIX_BYTES && prefix[0] == 0) {
      return buffer.getInt(1);
    }
    if (prefix.length >= GUID_PREFIX_BYTES && prefix[0] == 1) {
      return new UUID(buffer.getLong(1), buffer.getLong(9));
    }
    throw new UndecodableException(
        RejectionCause.NOT_AVRO,
        "the value does not start with a schema id in Confluent's wire format");
  }

  private Reader<T> reader(Object key) {
    Optional<Reader<T>> reader = readers.get(key);
    if (reader == null) {
      Optional<String> text =
          key instanceof UUID guid
              ? registry.schemaByGuid(guid)
              : registry.schemaById((Integer) key);
      reader =
          readerFor(
              text.orElseThrow(
                  () ->
                      new UndecodableException(
                          RejectionCause.UNKNOWN_SCHEMA, "the registry has no schema " + key)));
      if (readers.size() >= MAX_CACHED_SCHEMAS) {
        readers.clear();
      }
      readers.put(key, reader);
    }
    return reader.orElseThrow(
        () ->
            new UndecodableException(
                RejectionCause.WRONG_SCHEMA,
                "schema " + key + " cannot be read as a " + schema.getName()));
  }

  private Optional<Reader<T>> readerFor(String text) {
    try {
      Schema written = new Schema.Parser().parse(text);
      boolean readable =
          SchemaCompatibility.checkReaderWriterCompatibility(schema, written)
              .getResult()
              .getIncompatibilities()
              .stream()
              .allMatch(
                  fault ->
                      fault.getType()
                          == SchemaCompatibility.SchemaIncompatibilityType.MISSING_UNION_BRANCH);
      boolean ownLayout =
          SchemaNormalization.toParsingForm(written)
              .equals(SchemaNormalization.toParsingForm(schema));
      return readable
          ? Optional.of(new Reader<>(new SpecificDatumReader<>(written, schema, model), ownLayout))
          : Optional.empty();
    } catch (RuntimeException notAvro) {
      return Optional.empty();
    }
  }

  @Override
  public Serializer<T> serializer() {
    return this::encode;
  }

  @Override
  public Deserializer<T> deserializer() {
    return new Deserializer<>() {
      @Override
      public T deserialize(String topic, byte[] data) {
        return decode(data, null);
      }

      @Override
      public T deserialize(String topic, Headers headers, byte[] data) {
        return decode(data, headers);
      }
    };
  }
}
