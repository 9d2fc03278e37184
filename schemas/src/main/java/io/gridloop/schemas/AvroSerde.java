package io.gridloop.schemas;

import static java.util.Objects.requireNonNull;

import io.gridloop.schemas.avro.RejectionCause;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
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
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Gridloop's records in Confluent's wire format. Thread-safe.
 *
 * <p>It writes a zero byte, a four-byte schema id and Avro binary, under the subject {@code
 * <topic>-value}. It also reads values whose schema is named in the {@code __value_schema_id}
 * header, and those of {@link #encodeAlone}. Data is read with its writer's schema. Bad bytes give
 * an {@link UndecodableException}, and a registry outage a {@link RegistryException}.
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

  private final @Nullable RegistryClient registry;
  private final @Nullable Serde<Object> other;
  private final Reader<T> ownReader;
  private final byte[] ownMark;
  private final String topicToRead;
  private final SpecificData model;
  private final Schema schema;
  private final int versionField;
  private final DatumWriter<T> writer;
  private final Map<String, Integer> idsByTopic = new ConcurrentHashMap<>();

  /** By schema id or GUID; empty for a schema that cannot be read as this type. */
  private final Map<Object, Optional<Reader<T>>> readers = new ConcurrentHashMap<>();

  /** For one of the generated top-level records, such as {@code Measurement.class}. */
  public AvroSerde(Class<T> type, RegistryClient registry) {
    this(type, registry, null, "");
  }

  /** For {@link #encodeAlone} and what that writes. */
  public static <T extends SpecificRecord> AvroSerde<T> withoutRegistry(Class<T> type) {
    return new AvroSerde<>(type, null, null, "");
  }

  /**
   * Leaves the wire format and the registry to another serde, such as Confluent's. That must put
   * its schema ids into the values, and must read specific records.
   *
   * @param topic that it is told when it reads
   */
  public static <T extends SpecificRecord> AvroSerde<T> through(
      Class<T> type, Serde<Object> other, String topic) {
    return new AvroSerde<>(type, null, other, topic);
  }

  private AvroSerde(
      Class<T> type,
      @Nullable RegistryClient registry,
      @Nullable Serde<Object> other,
      String topicToRead) {
    this.topicToRead = topicToRead;
    this.registry = registry;
    this.other = other;
    model = SpecificData.getForClass(type);
    schema = model.getSchema(type);
    versionField = schema.getField("formatVersion").pos();
    writer = new SpecificDatumWriter<>(schema, model);
    ownReader = new Reader<>(new SpecificDatumReader<>(schema, schema, model), true);
    ownMark =
        ByteBuffer.allocate(10)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put((byte) 0xC3)
            .put((byte) 1)
            .putLong(SchemaNormalization.parsingFingerprint64(schema))
            .array();
  }

  /** Registers the schema for a topic now, so that {@link #encode} will not need the registry. */
  public int register(String topic) {
    return other != null
        ? 0
        : idsByTopic.computeIfAbsent(
            topic,
            name -> {
              int id = requireNonNull(registry).register(name + "-value", schema);
              readers.put(id, Optional.of(ownReader));
              return id;
            });
  }

  /**
   * Learns the schemas that a topic has now, so that {@link #decode} will not need the registry for
   * them.
   */
  public void prefetch(String topic) {
    if (registry != null) {
      registry.versions(topic + "-value").forEach((id, text) -> readers.put(id, readerFor(text)));
    }
  }

  public byte[] encode(String topic, T value) {
    return other != null
        ? delegate(() -> other.serializer().serialize(topic, value), true)
        : encode(ByteBuffer.allocate(ID_PREFIX_BYTES).putInt(1, register(topic)).array(), value);
  }

  /**
   * In Avro's single-object encoding, which names its schema by a fingerprint and needs no
   * registry.
   */
  public byte[] encodeAlone(T value) {
    return encode(ownMark, value);
  }

  private boolean isAlone(byte @Nullable [] bytes) {
    return bytes != null
        && bytes.length >= ownMark.length
        && bytes[0] == ownMark[0]
        && Arrays.equals(bytes, 0, ownMark.length, ownMark, 0, ownMark.length);
  }

  /**
   * Another serde's failure is an outage if the network caused it, and otherwise the value's fault.
   */
  private static <R> R delegate(Supplier<R> work, boolean writing) {
    try {
      return work.get();
    } catch (RuntimeException e) {
      if (writing
          || Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
              .anyMatch(
                  cause ->
                      cause instanceof RetriableException
                          || cause.getClass().getName().startsWith("java.net."))) {
        throw new RegistryException(
            "the configured serde failed with "
                + e.getClass().getSimpleName()
                + "; GRIDLOOP_LOG=debug shows why",
            e);
      }
      throw new UndecodableException(
          RejectionCause.NOT_AVRO,
          "the configured serde cannot read it (" + e.getClass().getSimpleName() + ")");
    }
  }

  @SuppressWarnings("unchecked") // The class is checked.
  private T decodeThrough(Serde<Object> serde, byte[] bytes, @Nullable Headers headers) {
    Object value =
        delegate(
            () ->
                serde
                    .deserializer()
                    .deserialize(
                        topicToRead, headers == null ? new RecordHeaders() : headers, bytes),
            false);
    if (!model.getClass(schema).isInstance(value)) {
      throw new UndecodableException(
          RejectionCause.WRONG_SCHEMA,
          "the configured serde did not read it as a "
              + schema.getName()
              + "; is it set to read specific records?");
    }
    return (T) value;
  }

  private byte[] encode(byte[] prefix, T value) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(256);
    out.writeBytes(prefix);
    try {
      BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(out, null);
      writer.write(value, encoder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  public T decode(byte @Nullable [] bytes, @Nullable Headers headers) {
    T value;
    if (other != null && bytes != null && !isAlone(bytes)) {
      value = decodeThrough(other, bytes, headers);
    } else {
      Body<T> body = open(bytes, headers);
      value = read(body.reader().datum(), body.decoder());
    }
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
    if (other != null) {
      return Optional.empty();
    }
    Body<T> body = open(bytes, headers);
    return body.reader().ownLayout() ? Optional.of(body.decoder()) : Optional.empty();
  }

  private Body<T> open(byte @Nullable [] bytes, @Nullable Headers headers) {
    if (bytes == null) {
      throw new UndecodableException(RejectionCause.NO_VALUE, "the record has no value");
    }
    if (isAlone(bytes)) {
      return new Body<>(
          ownReader,
          DecoderFactory.get()
              .binaryDecoder(bytes, ownMark.length, bytes.length - ownMark.length, null));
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
          registry == null
              ? Optional.empty()
              : key instanceof UUID guid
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
