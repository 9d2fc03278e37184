package io.gridloop.scada.exports;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridloop.grid.InputException;
import io.gridloop.grid.text.TextFile;
import io.gridloop.scada.messages.Sample;
import io.gridloop.scada.messages.SampleFinder;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Streams the samples of a JSON file, such as an answer of PI Web API, or a message on each line.
 */
final class JsonSamples {
  /** A longer list is read item by item. */
  private static final int SHORT_LIST = 100;

  /** Of the values that must be held at once, because their tag's name comes after them. */
  private static final int MAX_HELD = 2_000_000;

  private final TextFile text;
  private final ExportFile file;
  private final SampleFinder finder;
  private int held;

  JsonSamples(TextFile text, ExportFile file, SampleFinder finder) {
    this.text = text;
    this.file = file;
    this.finder = finder;
  }

  void read() throws IOException {
    try (BufferedReader reader = text.open(Integer.MAX_VALUE)) {
      reader.mark(1);
      if (reader.read() != '\uFEFF') {
        reader.reset();
      }
      try (JsonParser parser = SampleFinder.JSON.createParser(reader)) {
        while (parser.nextToken() != null) {
          emit(parser, value(parser, SampleFinder.Context.NONE), SampleFinder.Context.NONE);
          held = 0;
        }
      }
    } catch (JsonProcessingException e) {
      throw new InputException(
          text.path()
              + (e.getLocation() == null ? "" : ": line " + e.getLocation().getLineNr())
              + ": "
              + (e instanceof JsonEOFException ? "the file is cut off" : e.getOriginalMessage()));
    }
  }

  /** Reads a value, less what it has already emitted of the lists in it. */
  private JsonNode value(JsonParser parser, SampleFinder.Context outer) throws IOException {
    if (++held > MAX_HELD) {
      throw new InputException(
          text.path()
              + ": line "
              + parser.currentLocation().getLineNr()
              + ": more than "
              + MAX_HELD
              + " values come before their tag's name");
    }
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      return list(parser, outer);
    }
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      return SampleFinder.JSON.readTree(parser);
    }
    ObjectNode object = SampleFinder.JSON.createObjectNode();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      boolean nested = parser.nextToken().isStructStart();
      SampleFinder.Context context = nested ? finder.within(object, outer) : outer;
      object.set(
          name,
          value(
              parser, nested && file.tagMap().find(name) != null ? context.named(name) : context));
    }
    return object;
  }

  private JsonNode list(JsonParser parser, SampleFinder.Context context) throws IOException {
    ArrayNode list = SampleFinder.JSON.createArrayNode();
    int before = held;
    boolean waits = false;
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      list.add(value(parser, context));
      if (!waits && held - before > SHORT_LIST) {
        List<Sample> samples = new ArrayList<>();
        finder.find(list, context, samples::add);
        waits =
            samples.stream().anyMatch(sample -> sample.tag().isEmpty() || sample.time().isEmpty());
        if (!waits) {
          samples.forEach(sample -> file.sample(sample, place(parser)));
          list.removeAll();
          held = before;
        }
      }
    }
    return list;
  }

  private void emit(JsonParser parser, JsonNode node, SampleFinder.Context context) {
    finder.find(node, context, sample -> file.sample(sample, place(parser)));
  }

  private static String place(JsonParser parser) {
    return "before line "
        + parser.currentLocation().getLineNr()
        + ", column "
        + parser.currentLocation().getColumnNr();
  }
}
