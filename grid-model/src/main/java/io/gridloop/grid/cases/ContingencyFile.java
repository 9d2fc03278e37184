package io.gridloop.grid.cases;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Spelling;
import io.gridloop.grid.cases.matpower.ChangeTable;
import io.gridloop.grid.text.TextFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a list of outages: MATPOWER's change table, or PowSyBl's JSON. */
final class ContingencyFile {
  private static final int MAX_MEBIBYTES = 32;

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

  private ContingencyFile() {}

  /** An outage that holds anything but trips of branches and units is left out, with a note. */
  static Case apply(Case read, TextFile file) {
    String text = file.read(MAX_MEBIBYTES);
    try {
      Map<String, List<String>> all =
          text.stripLeading().startsWith("{")
              ? fromJson(text, read.grid())
              : ChangeTable.read(text, read.grid());
      List<Contingency> kept = new ArrayList<>();
      List<String> notes = new ArrayList<>(read.notes());
      all.forEach(
          (id, elements) -> {
            if (elements.isEmpty() || elements.contains("")) {
              notes.add(
                  "the outage "
                      + id
                      + " is not screened: it is more than trips of branches and units");
            } else {
              kept.add(new Contingency(id, elements));
            }
          });
      if (kept.isEmpty()) {
        throw new InputException("it lists no outage of branches and units");
      }
      return new Case(read.grid().withContingencies(kept), notes);
    } catch (InputException e) {
      throw e.at(file.path().toString());
    }
  }

  private static Map<String, List<String>> fromJson(String text, Grid grid) {
    JsonNode list;
    try {
      list =
          new ObjectMapper()
              .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
              .readTree(text)
              .path("contingencies");
    } catch (JsonProcessingException e) {
      throw new InputException(
          (e.getLocation() == null ? "" : "line " + e.getLocation().getLineNr() + ": ")
              + "not valid JSON: "
              + e.getOriginalMessage());
    }
    if (!list.isArray()) {
      throw new InputException(
          "expected PowSyBl's default contingency list, with the key contingencies");
    }
    Map<String, List<String>> outages = new LinkedHashMap<>();
    for (JsonNode outage : list) {
      String id = outage.path("id").asText();
      try {
        List<String> elements =
            outage.path("elements").valueStream().flatMap(element -> ids(element, grid)).toList();
        if (!outage.path("elements").isArray()) {
          throw new InputException("it needs a list under the key elements");
        }
        if (id.isEmpty() || outages.put(id, elements) != null) {
          throw new InputException("each needs an id of its own");
        }
      } catch (InputException e) {
        throw e.at("contingency " + (id.isEmpty() ? String.valueOf(outages.size() + 1) : id));
      }
    }
    return outages;
  }

  private static Stream<String> ids(JsonNode element, Grid grid) {
    String id = element.path("id").asText();
    String type = element.path("type").asText("BRANCH");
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
