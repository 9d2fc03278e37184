package io.gridloop.scada.messages;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import io.gridloop.grid.InputException;
import io.gridloop.scada.Dialect;
import io.gridloop.scada.Positions;
import io.gridloop.scada.Qualities;
import io.gridloop.scada.TagMap;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.RejectionCause;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns one record of JSON tag samples into measurements. Thread-safe. */
public final class SampleReader {
  private static final int MAX_SAMPLES = 10_000;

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

  /** A sample whose codes have been noted. */
  private record Noted(
      Sample sample, TagMap.Tag tag, Map<String, Qualities.Mark> marks, double number) {}

  private final String gridId;
  private final TagMap tags;
  private final Dialect dialect;
  private final SampleFinder finder;
  private final Positions positions = new Positions();

  /** The grid is for tags whose row names none. */
  public SampleReader(String gridId, TagMap tags, Dialect dialect) {
    this.gridId = gridId;
    this.tags = tags;
    this.dialect = dialect;
    finder = new SampleFinder(tags, dialect.names());
  }

  public String gridId() {
    return gridId;
  }

  /** A record is one or more JSON values. Its key may be the tag. */
  public Content read(byte @Nullable [] key, byte @Nullable [] value) {
    Content content =
        new Content(new LinkedHashMap<>(), new ArrayList<>(), new EnumMap<>(RejectionCause.class));
    if (value == null) {
      content.fault(RejectionCause.NO_VALUE, "the record has no value");
      return content;
    }
    try {
      List<Sample> samples =
          samples(
              key == null || key.length == 0
                  ? SampleFinder.Context.NONE
                  : SampleFinder.Context.NONE.named(new String(key, UTF_8)),
              value,
              content);
      if (samples.size() > MAX_SAMPLES) {
        content.fault(RejectionCause.OVER_LIMIT, "a record may hold " + MAX_SAMPLES + " samples");
      } else {
        // All codes are noted first, since one may tell what another means.
        samples.stream()
            .flatMap(sample -> note(sample, content).stream())
            .toList()
            .forEach(noted -> add(noted, content));
      }
    } catch (StreamConstraintsException e) {
      content.fault(
          RejectionCause.OVER_LIMIT,
          "a record may be nested "
              + SampleFinder.MAX_DEPTH
              + " deep, with numbers of 1000 digits");
    } catch (IOException e) {
      content.fault(
          RejectionCause.NOT_JSON,
          e instanceof JsonProcessingException json
              ? json.getOriginalMessage()
              : "it cannot be decoded");
    }
    return content;
  }

  private List<Sample> samples(SampleFinder.Context context, byte[] value, Content content)
      throws IOException {
    List<Sample> samples = new ArrayList<>();
    JsonNode last = null;
    try (JsonParser parser = SampleFinder.JSON.createParser(value)) {
      while (parser.nextToken() != null) {
        last = SampleFinder.JSON.readTree(parser);
        finder.find(last, context, samples::add);
      }
    }
    if (last == null) {
      content.fault(RejectionCause.NOT_JSON, "the record is empty");
    } else if (samples.isEmpty()
        && !(last.isArray() && last.isEmpty())
        && !last.path("MessageType").asText().startsWith("ua-")) {
      // OPC UA PubSub also sends keep-alives and metadata.
      content.fault(
          RejectionCause.WRONG_SCHEMA,
          "no sample was found in it; name the fields with --tag-field and --value-field");
    }
    return samples;
  }

  private Optional<Noted> note(Sample sample, Content content) {
    TagMap.Tag tag = tags.find(sample.tag());
    if (sample.tag().isEmpty()) {
      content.fault(
          RejectionCause.WRONG_SCHEMA, "a sample has no tag; name its field with --tag-field");
    } else if (tag == null) {
      content.unmappedTags().add(sample.tag());
    } else {
      Map<String, Qualities.Mark> marks = new TreeMap<>();
      sample
          .qualities()
          .forEach((field, text) -> marks.put(field, dialect.qualities().read(field, text)));
      boolean usable =
          marks.values().stream().noneMatch(mark -> mark.compareTo(Qualities.Mark.UNCERTAIN) >= 0);
      double number =
          !tag.isPosition()
              ? tag.convert(sample.number())
              : usable
                  ? positions.read(tag, sample.text().orElse(""), sample.number())
                  : Double.NaN;
      return Optional.of(new Noted(sample, tag, marks, number));
    }
    return Optional.empty();
  }

  private void add(Noted noted, Content content) {
    TagMap.Tag tag = noted.tag();
    Instant time;
    try {
      if (noted.sample().time().isEmpty()) {
        throw new InputException("it has no time; name its field with --time-field");
      }
      time = dialect.times().parse(noted.sample().time());
    } catch (InputException e) {
      content.fault(RejectionCause.IMPLAUSIBLE_TIME, tag.name() + ": " + e.getMessage());
      return;
    }
    Quality quality = quality(noted, content);
    if (noted.sample().text().isEmpty() && tag.quantity().isPresent() && quality == Quality.GOOD) {
      content.fault(
          RejectionCause.INVALID_VALUE,
          tag.name() + " has no value; name its field with --value-field");
      return;
    }
    Origin origin =
        new Origin(
            tag.grid().isEmpty() ? gridId : tag.grid(),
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
      double value = tag.isPosition() ? positions.settle(tag, noted.number()) : noted.number();
      if (tag.isPosition() && positions.isInDoubt(tag, noted.number())) {
        content.fault(
            RejectionCause.INVALID_VALUE,
            tag.name() + " may be a single or a double point; give its states in the tag map");
      }
      record
          .getReadings()
          .add(
              new Reading(
                  tag.element(),
                  tag.quantity().get(),
                  value,
                  time,
                  Double.isFinite(value) ? quality : Quality.BAD));
    } else if (quality == Quality.GOOD) {
      content
          .measurements()
          .put(
              origin,
              new Measurement(
                  origin.source(), record.getReadings(), time, AvroSerde.FORMAT_VERSION));
    }
  }

  /** The worst of its judgements. */
  private Quality quality(Noted noted, Content content) {
    try {
      return noted.marks().entrySet().stream()
          .map(mark -> dialect.qualities().settle(mark.getKey(), mark.getValue(), false))
          .max(Comparator.naturalOrder())
          .orElse(Quality.GOOD);
    } catch (InputException e) {
      content.fault(RejectionCause.INVALID_VALUE, noted.tag().name() + ": " + e.getMessage());
      return Quality.BAD;
    }
  }
}
