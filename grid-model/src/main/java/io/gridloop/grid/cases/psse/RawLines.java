package io.gridloop.grid.cases.psse;

import io.gridloop.grid.InputException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;

/** Splits the lines of a RAW file into cells, which commas or blanks part and a slash ends. */
final class RawLines {
  private static final int MAX_LINE_LENGTH = 10_000;

  private final Reader in;
  private int number;
  private String text = "";

  RawLines(Reader in) {
    this.in = in;
  }

  /** Of the last line, from 1. */
  int number() {
    return number;
  }

  /** The last line, with its comment. */
  String text() {
    return text;
  }

  /** Moves on a line, whatever it holds. Returns false at the end of the file. */
  boolean skip() throws IOException {
    StringBuilder line = new StringBuilder();
    int next = in.read();
    number += next < 0 ? 0 : 1;
    boolean any = next >= 0;
    for (; next >= 0 && next != '\n'; next = in.read()) {
      if (line.length() == MAX_LINE_LENGTH) {
        throw fault("it is longer than " + MAX_LINE_LENGTH + " characters");
      }
      if (next != '\uFEFF' && next != '\u001A') {
        line.append(next == '\u00A0' ? ' ' : (char) next);
      }
    }
    text = line.toString();
    return any;
  }

  /** The cells of the next line that has any; none at the end of the file. */
  List<String> next() throws IOException {
    while (skip()) {
      List<String> cells = text.stripLeading().startsWith("@!") ? List.of() : cells();
      if (!cells.isEmpty()) {
        return cells;
      }
    }
    return List.of();
  }

  private List<String> cells() {
    List<String> cells = new ArrayList<>();
    boolean afterValue = false;
    int i = 0;
    while (i < text.length() && text.charAt(i) != '/') {
      char first = text.charAt(i);
      int end = i + 1;
      if (first == ',') {
        if (!afterValue) {
          cells.add("");
        }
        afterValue = false;
      } else if (first == '\'' || first == '"') {
        end = closingQuote(i) + 1;
        cells.add(text.substring(i + 1, end - 1));
        afterValue = true;
      } else if (!Character.isWhitespace(first)) {
        while (end < text.length() && !endsCell(text.charAt(end))) {
          end++;
        }
        cells.add(text.substring(i, end));
        afterValue = true;
      }
      i = end;
    }
    return cells;
  }

  /** An apostrophe inside a name, as in O'HARE, closes nothing. */
  private int closingQuote(int opening) {
    for (int i = text.indexOf(text.charAt(opening), opening + 1);
        i >= 0;
        i = text.indexOf(text.charAt(opening), i + 1)) {
      if (i + 1 == text.length() || endsCell(text.charAt(i + 1))) {
        return i;
      }
    }
    throw fault("a quote is not closed");
  }

  private static boolean endsCell(char next) {
    return next == ',' || next == '/' || Character.isWhitespace(next);
  }

  InputException fault(String cause) {
    return new InputException("line " + number + ": " + cause);
  }
}
