package io.gridloop.scada;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gridloop.grid.InputException;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.RejectionCause;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns one record of JSON tag samples into measurements. Thread-safe. */
public final class SampleReader {
  private static final int MAX_DEPTH = 20;

  private static final int MAX_SAMPLES = 10_000;

  private static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
                  .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** Where a measurement goes, and whose it is. */
  public record Origin(String gridId, String source) {}

  /** What a record held. */
  public record Content(
      Map<Origin, Measurement> measurements,
      List<String> unmappedTags,
      Map<RejectionCause, List<String>> faults) {
    void fault(RejectionCause cause, String detail) {
      faults.computeIfAbsent(cause, unused -> new ArrayList<>()).add(detail);
    }
  }

  /**
   * What to read, and how.
   *
   * @param gridId for tags whose row names no grid
   */
  public record Options(
      String gridId,
      TagMap tags,
      TimeText times,
      String tagField,
      String timeField,
      String valueField,
      String qualityField) {}

  private final Options options;

  public SampleReader(Options options) {
    this.options = options;
  }

  /**
   * A record is one sample or a list of them, bare or in Kafka Connect's envelope. Its key may be
   * the tag.
   */
  public Content read(byte @Nullable [] key, byte @Nullable [] value) {
    Content content =
        new Content(new LinkedHashMap<>(), new ArrayList<>(), new EnumMap<>(RejectionCause.class));
    if (value == null) {
      content.fault(RejectionCause.NO_VALUE, "the record has no value");
      return content;
    }
    try {
      JsonNode root = JSON.readTree(value);
      JsonNode body = root.has("schema") && root.has("payload") ? root.get("payload") : root;
      if (body.size() > MAX_SAMPLES) {
        content.fault(RejectionCause.OVER_LIMIT, "a record may hold " + MAX_SAMPLES + " samples");
      } else {
        (body.isArray() ? body : List.of(body))
            .forEach(sample -> add(sample, key == null ? "" : new String(key, UTF_8), content));
      }
    } catch (IOException e) {
      content.fault(
          RejectionCause.NOT_JSON,
          e instanceof JsonProcessingException json
              ? json.getOriginalMessage()
              : "it cannot be decoded");
    }
    return content;
  }

  private void add(JsonNode sample, String key, Content content) {
    String name = field(sample, options.tagField()).asText(key);
    if (!sample.isObject() || name.isEmpty()) {
      content.fault(
          RejectionCause.NOT_JSON,
          "a sample must be an object with the field '" + options.tagField() + "'");
      return;
    }
    TagMap.Tag tag = options.tags().find(name);
    if (tag == null) {
      content.unmappedTags().add(name);
      return;
    }
    Instant time;
    try {
      JsonNode written = field(sample, options.timeField());
      time =
          options
              .times()
              .parse(
                  written.isNumber() && Double.isFinite(written.asDouble())
                      ? written.decimalValue().toPlainString()
                      : written.asText(""));
    } catch (InputException e) {
      content.fault(
          RejectionCause.IMPLAUSIBLE_TIME,
          name + ", field '" + options.timeField() + "': " + e.getMessage());
      return;
    }
    JsonNode number = field(sample, options.valueField());
    Quality quality = quality(field(sample, options.qualityField()));
    if (number.isMissingNode() && tag.quantity().isPresent() && quality == Quality.GOOD) {
      content.fault(
          RejectionCause.INVALID_VALUE, name + " has no field '" + options.valueField() + "'");
      return;
    }
    Origin origin =
        new Origin(
            tag.grid().isEmpty() ? options.gridId() : tag.grid(),
            tag.source().isEmpty() ? "ingest" : tag.source());
    Measurement record =
        content
            .measurements()
            .computeIfAbsent(
                origin,
                unused ->
                    new Measurement(
                        origin.source(), new ArrayList<>(), null, AvroSerde.FORMAT_VERSION));
    if (tag.quantity().isPresent()) {
      double converted = tag.convert(number(number, tag.quantity().get()));
      record
          .getReadings()
          .add(
              new Reading(
                  tag.element(),
                  tag.quantity().get(),
                  converted,
                  time,
                  Double.isFinite(converted) ? quality : Quality.BAD));
    } else if (quality == Quality.GOOD) {
      content
          .measurements()
          .put(
              origin,
              new Measurement(
                  origin.source(), record.getReadings(), time, AvroSerde.FORMAT_VERSION));
    }
  }

  /** A name with dots is a path into nested objects, unless a field has that very name. */
  private static JsonNode field(JsonNode sample, String name) {
    return sample.has(name) ? sample.path(name) : sample.at("/" + name.replace('.', '/'));
  }

  /** OPC UA's JSON encoding writes a status as an object, and leaves a good one's code out. */
  private static Quality quality(JsonNode node) {
    if (!node.isObject()) {
      return node.isArray() ? Quality.BAD : Qualities.of(node.asText(""));
    }
    return Stream.of("Code", "code", "value", "Symbol", "symbol")
        .filter(node::has)
        .findFirst()
        .map(name -> quality(node.path(name)))
        .orElse(node.isEmpty() ? Quality.GOOD : Quality.BAD);
  }

  /** NaN for status text. An OPC UA variant wraps its number in Body or Value. */
  private static double number(JsonNode node, Quantity quantity) {
    if (node.isObject()) {
      return number(node.has("Body") ? node.path("Body") : node.path("Value"), quantity);
    }
    String text = node.asText("").strip();
    if (node.isNumber() || text.matches("[-+]?\\d{1,20}(\\.\\d{1,30})?([eE][-+]?\\d{1,3})?")) {
      return node.isNumber() ? node.asDouble() : Double.parseDouble(text);
    }
    return quantity == Quantity.IN_SERVICE ? Qualities.position(text) : Double.NaN;
  }
}
