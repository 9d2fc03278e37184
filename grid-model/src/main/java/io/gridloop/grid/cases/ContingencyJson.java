package io.gridloop.grid.cases;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Spelling;
import io.gridloop.grid.internal.InputLimits;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads PowSyBl's default contingency list token by token, and keeps nothing but ids. */
final class ContingencyJson {
  /** PowSyBl's types whose ids a grid must have. */
  private static final Set<String> SCREENED =
      Set.of(
          "BRANCH",
          "LINE",
          "TWO_WINDINGS_TRANSFORMER",
          "TIE_LINE",
          "GENERATOR",
          "DANGLING_LINE",
          "THREE_WINDINGS_TRANSFORMER",
          "STATIC_VAR_COMPENSATOR");

  private static final List<String> UNSCREENED =
      List.of(
          "BUSBAR_SECTION",
          "BUS",
          "SWITCH",
          "LOAD",
          "BATTERY",
          "SHUNT_COMPENSATOR",
          "HVDC_LINE",
          "VOLTAGE_SOURCE_CONVERTER",
          "DC_LINE",
          "DC_GROUND",
          "DC_NODE");

  /** One element of an outage, as the file gives it. */
  private record Entry(String id, String type) {}

  private final JsonParser json;
  private final Grid grid;
  private final Map<String, List<String>> outages = new LinkedHashMap<>();
  private int entryCount;

  private ContingencyJson(JsonParser json, Grid grid) {
    this.json = json;
    this.grid = grid;
  }

  /** By outage: the ids of what it trips. What cannot be screened is given as an empty id. */
  static Map<String, List<String>> read(Reader text, Grid grid) throws IOException {
    try (JsonParser json = new JsonFactory().createParser(text)) {
      ContingencyJson reader = new ContingencyJson(json, grid);
      try {
        reader.list();
      } catch (JsonProcessingException e) {
        throw reader.fault("not valid JSON: " + e.getOriginalMessage());
      }
      return reader.outages;
    }
  }

  private void list() throws IOException {
    boolean found = false;
    json.nextToken();
    for (Keys keys = new Keys("contingencies"); keys.next(); ) {
      found = json.isExpectedStartArrayToken();
      while (found && json.nextToken() != JsonToken.END_ARRAY) {
        outage();
      }
      json.skipChildren();
    }
    if (json.nextToken() != null) {
      throw fault("not valid JSON: there is more after the list's closing brace");
    }
    if (!found) {
      throw new InputException(
          "expected PowSyBl's default contingency list, with the key contingencies");
    }
  }

  private void outage() throws IOException {
    int line = json.currentTokenLocation().getLineNr();
    String id = "";
    boolean listed = false;
    List<Entry> entries = new ArrayList<>();
    for (Keys keys = new Keys("id", "elements"); keys.next(); ) {
      if (json.currentName().equals("id")) {
        id = text("");
      } else {
        listed = json.isExpectedStartArrayToken();
        while (listed && json.nextToken() != JsonToken.END_ARRAY) {
          entries.add(entry());
        }
        json.skipChildren();
      }
    }
    if (entries.isEmpty()) {
      count();
    }
    try {
      if (!listed) {
        throw new InputException("it needs a list under the key elements");
      }
      if (id.isEmpty() || outages.containsKey(id)) {
        throw new InputException("each needs an id of its own");
      }
      outages.put(id, entries.stream().flatMap(this::ids).toList());
    } catch (InputException e) {
      throw e.at("contingency " + (id.isEmpty() ? String.valueOf(outages.size() + 1) : id))
          .at("line " + line);
    }
  }

  private Entry entry() throws IOException {
    count();
    String id = "";
    String type = "BRANCH";
    for (Keys keys = new Keys("id", "type"); keys.next(); ) {
      if (json.currentName().equals("id")) {
        id = text(id);
      } else {
        type = text(type);
      }
    }
    return new Entry(id, type);
  }

  private void count() {
    if (++entryCount > InputLimits.MAX_OUTAGE_ENTRIES) {
      throw fault(
          "the list has more than the limit of " + InputLimits.MAX_OUTAGE_ENTRIES + " entries");
    }
  }

  private String text(String ifNull) throws IOException {
    if (!json.currentToken().isScalarValue()) {
      throw fault("expected text under the key " + json.currentName());
    }
    return json.currentToken() == JsonToken.VALUE_NULL ? ifNull : json.getText();
  }

  private InputException fault(String cause) {
    return new InputException(cause).at("line " + json.currentLocation().getLineNr());
  }

  /** Walks the object that the parser is at, and passes over every key but the wanted ones. */
  private final class Keys {
    private final List<String> wanted;
    private final Set<String> seen = new HashSet<>();

    Keys(String... wanted) {
      this.wanted = List.of(wanted);
      if (!json.isExpectedStartObjectToken()) {
        throw fault("expected an object with the keys " + String.join(" and ", wanted));
      }
    }

    /** Moves to the next wanted key's value. */
    boolean next() throws IOException {
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        json.nextToken();
        if (wanted.contains(key)) {
          if (!seen.add(key)) {
            throw fault("the key " + key + " is given twice");
          }
          return true;
        }
        json.skipChildren();
      }
      return false;
    }
  }

  private Stream<String> ids(Entry entry) {
    String id = entry.id();
    String type = entry.type();
    if (UNSCREENED.contains(type)) {
      return Stream.of("");
    }
    if (!SCREENED.contains(type)) {
      throw Spelling.unknown(
          "type", type, Stream.concat(SCREENED.stream().sorted(), UNSCREENED.stream()).toList());
    }
    return (type.startsWith("THREE")
            ? Stream.of(1, 2, 3).map(leg -> id + "_leg_" + leg)
            : Stream.of(id))
        .map(part -> grid.element(part).id());
  }
}
