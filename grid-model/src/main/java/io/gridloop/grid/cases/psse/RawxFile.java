package io.gridloop.grid.cases.psse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.gridloop.grid.InputException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Streams the records of a RAWX file: JSON, in which each table names its fields and then has its
 * data.
 */
final class RawxFile {
  private RawxFile() {}

  static void read(Reader in, Consumer<Row> rows) throws IOException {
    try (JsonParser json =
        JsonFactory.builder()
            // PowSyBl writes all three.
            .enable(
                JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                JsonReadFeature.ALLOW_LEADING_ZEROS_FOR_NUMBERS,
                JsonReadFeature.ALLOW_MISSING_VALUES)
            .build()
            .createParser(in)) {
      Map<String, Integer> columns = Map.of();
      String columnsOf = "";
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token != JsonToken.START_ARRAY || json.currentName() == null) {
          continue;
        }
        String key = json.currentName();
        String table =
            String.valueOf(json.getParsingContext().getParent().getParent().getCurrentName());
        if (key.equals("fields")) {
          json.nextToken();
          columns = Row.columns(cells(json));
          columnsOf = table;
        } else if (key.equals("data")) {
          if (!table.equals(columnsOf)) {
            throw new InputException(
                "line " + line(json) + ": the fields of '" + table + "' must come before its data");
          }
          data(json, table, columns, rows);
        }
      }
    } catch (JsonProcessingException e) {
      throw new InputException(
          (e.getLocation() == null ? "" : "line " + e.getLocation().getLineNr() + ": ")
              + "not valid JSON");
    }
  }

  /** A list of records, or the values of a single one. */
  private static void data(
      JsonParser json, String table, Map<String, Integer> columns, Consumer<Row> rows)
      throws IOException {
    for (JsonToken token = json.nextToken();
        token != JsonToken.END_ARRAY;
        token = json.nextToken()) {
      int line = line(json);
      if (token == JsonToken.START_ARRAY) {
        json.nextToken();
      }
      rows.accept(new Row(table, columns, cells(json), line));
      if (token != JsonToken.START_ARRAY) {
        return;
      }
    }
  }

  private static List<String> cells(JsonParser json) throws IOException {
    List<String> cells = new ArrayList<>();
    for (JsonToken token = json.currentToken();
        token != JsonToken.END_ARRAY;
        token = json.nextToken()) {
      if (!token.isScalarValue()) {
        throw new InputException("line " + line(json) + ": expected a number or a text");
      }
      cells.add(token == JsonToken.VALUE_NULL || json.isNaN() ? "" : json.getText());
    }
    return cells;
  }

  private static int line(JsonParser json) {
    return json.currentTokenLocation().getLineNr();
  }
}
