package io.gridloop.grid.cases.matpower;

import io.gridloop.grid.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits MATLAB text into tokens. Comments and line continuations end here. */
final class MatlabLexer {
  enum Kind {
    NUMBER,
    NAME,
    TEXT,
    SYMBOL,
    END
  }

  /**
   * A line's end is the symbol {@code \n}. Spaces matter inside brackets, where {@code [1 -2]} has
   * two elements and {@code [1 - 2]} has one.
   */
  record Token(Kind kind, String text, int line, boolean spaceBefore, boolean spaceAfter) {
    boolean is(String symbol) {
      return kind == Kind.SYMBOL && text.equals(symbol);
    }

    boolean isName(String name) {
      return kind == Kind.NAME && text.equals(name);
    }

    InputException fault(String cause) {
      return new InputException("line " + line + ": " + cause);
    }

    InputException unexpected() {
      String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
      return fault(
          kind == Kind.END
              ? "the file ends too early"
              : is("\n") ? "the line ends too early" : "'" + shown + "' is not understood here");
    }
  }

  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d+(?:\\.(?![*/^]|\\.\\.)\\d*)?|\\.\\d+)(?:[eEdD][-+]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[A-Za-z]\\w*+(?:\\.[A-Za-z]\\w*+){0,8}");

  private static final int PIECE_LENGTH = 1 << 16;

  private final BufferedReader in;
  private final char[] buffer = new char[PIECE_LENGTH];
  private final Matcher number = NUMBER.matcher("");
  private final Matcher name = NAME.matcher("");

  /** The piece of the text that is in memory. It holds whole lines, so no token is cut. */
  private String source = "";

  private int position;
  private int line = 1;
  private boolean afterValue;
  private Token next;

  /** Lines must end in {@code \n}. A failure to read is an {@link UncheckedIOException}. */
  MatlabLexer(Reader text) {
    in = new BufferedReader(text);
    next = scan();
  }

  /** Whether any text is left. At the end of a piece, it reads the next. */
  private boolean hasMore() {
    if (position < source.length()) {
      return true;
    }
    try {
      StringBuilder piece = new StringBuilder().append(buffer, 0, Math.max(0, in.read(buffer)));
      for (int c = in.read(); c >= 0; c = c == '\n' ? -1 : in.read()) {
        piece.append((char) c);
      }
      source = piece.toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    position = 0;
    number.reset(source);
    name.reset(source);
    return !source.isEmpty();
  }

  Token peek() {
    return next;
  }

  Token take() {
    Token taken = next;
    next = scan();
    return taken;
  }

  boolean accept(String symbol) {
    boolean found = next.is(symbol);
    if (found) {
      take();
    }
    return found;
  }

  Token expect(String symbol) {
    if (!next.is(symbol)) {
      throw next.unexpected();
    }
    return take();
  }

  private Token scan() {
    boolean spaced = skipBlanks();
    if (!hasMore()) {
      return new Token(Kind.END, "", line, spaced, false);
    }
    char c = source.charAt(position);
    if (number.region(position, source.length()).lookingAt()) {
      return token(
          Kind.NUMBER, number.group().replace('d', 'e').replace('D', 'e'), number.end(), spaced);
    }
    if (name.region(position, source.length()).lookingAt()) {
      return token(Kind.NAME, name.group(), name.end(), spaced);
    }
    if (c == '"' || (c == '\'' && (spaced || !afterValue))) {
      return text(c, spaced);
    }
    int end = position + (c == '.' && "*/^".indexOf(charAt(position + 1)) >= 0 ? 2 : 1);
    return token(Kind.SYMBOL, source.substring(position, end), end, spaced);
  }

  private Token token(Kind kind, String text, int end, boolean spaceBefore) {
    position = end;
    Token token = new Token(kind, text, line, spaceBefore, Character.isWhitespace(charAt(end)));
    afterValue = kind != Kind.SYMBOL || token.is(")") || token.is("]") || token.is("}");
    if (token.is("\n")) {
      line++;
    }
    return token;
  }

  private Token text(char quote, boolean spaceBefore) {
    StringBuilder text = new StringBuilder();
    for (int i = position + 1; charAt(i) != '\n'; i++) {
      if (charAt(i) == quote && charAt(++i) != quote) {
        return token(Kind.TEXT, text.toString(), i, spaceBefore);
      }
      text.append(charAt(i));
    }
    throw new InputException("line " + line + ": a quote is not closed");
  }

  /** Returns whether there were any. */
  private boolean skipBlanks() {
    boolean any = false;
    while (hasMore()) {
      char c = source.charAt(position);
      if (c == '%' || c == '#') {
        skipComment();
      } else if (source.startsWith("...", position)) {
        nextLine();
      } else if (c != '\n' && Character.isWhitespace(c)) {
        position++;
      } else {
        break;
      }
      any = true;
    }
    return any;
  }

  /** Block comments nest, and their marks stand alone on their lines. */
  private void skipComment() {
    int depth = 0;
    while (hasMore()) {
      String whole =
          source.substring(source.lastIndexOf('\n', position - 1) + 1, endOfLine()).strip();
      depth += whole.equals("%{") ? 1 : whole.equals("%}") ? -1 : 0;
      if (depth <= 0) {
        position = endOfLine();
        return;
      }
      nextLine();
    }
  }

  private void nextLine() {
    position = Math.min(endOfLine() + 1, source.length());
    line++;
  }

  private int endOfLine() {
    int end = source.indexOf('\n', position);
    return end < 0 ? source.length() : end;
  }

  private char charAt(int index) {
    return index < source.length() ? source.charAt(index) : '\n';
  }
}
