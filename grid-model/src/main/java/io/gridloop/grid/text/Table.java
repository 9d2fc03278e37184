package io.gridloop.grid.text;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import io.gridloop.grid.InputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Streams a CSV file as people save them: any of four separators, title rows above the header,
 * empty rows, padding, decimal commas, gzip, and the encodings of {@link TextFiles}.
 */
public final class Table implements AutoCloseable {
  private static final String SEPARATORS = ",;\t|";
  private static final int MAX_TITLE_ROWS = 50;
  private static final int SAMPLE_ROWS = 200;
  private static final int MAX_COLUMNS = 200_000;
  private static final int MAX_CELL_LENGTH = 4096;

  private final Path file;
  private final Optional<Charset> encoding;
  private final CsvParser parser;
  private final List<String> header;
  private final Decimals decimals;
  private String[] cells = {};

  /** Opens a table whose encoding is not given. */
  public Table(Path file, Predicate<List<String>> isHeader, String expected) {
    this(TextFile.of(file), isHeader, expected);
  }

  /**
   * Opens a table.
   *
   * @param isHeader recognizes the header among the first rows
   * @param expected describes the header, for the error if there is none
   */
  public Table(TextFile text, Predicate<List<String>> isHeader, String expected) {
    file = text.path();
    encoding = text.encoding();
    char separator = 0;
    for (int i = 0; i < SEPARATORS.length() && separator == 0; i++) {
      separator = hasHeader(SEPARATORS.charAt(i), isHeader) ? SEPARATORS.charAt(i) : 0;
    }
    if (separator == 0) {
      throw new InputException(
          file + ": no header in its first " + MAX_TITLE_ROWS + " rows; expected " + expected);
    }
    decimals = new Decimals(separator);
    CsvParser sample = start(separator);
    try {
      // A remark such as "4.2" says nothing of how the numbers are written.
      int[] telling = notRemarks(skipToHeader(sample, isHeader).orElseThrow());
      for (int row = 0; row < SAMPLE_ROWS && advance(sample); row++) {
        Arrays.stream(telling).mapToObj(this::text).forEach(decimals::learn);
      }
    } finally {
      sample.stopParsing();
    }
    parser = start(separator);
    header = skipToHeader(parser, isHeader).orElseThrow();
  }

  private static int[] notRemarks(List<String> names) {
    return IntStream.range(0, names.size())
        .filter(column -> !isRemark(names.get(column)))
        .toArray();
  }

  private boolean hasHeader(char separator, Predicate<List<String>> isHeader) {
    CsvParser trial = start(separator);
    try {
      return skipToHeader(trial, isHeader).isPresent();
    } catch (InputException notWithThisSeparator) {
      return false;
    } finally {
      trial.stopParsing();
    }
  }

  private CsvParser start(char separator) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(separator);
    settings.getFormat().setComment('\0');
    settings.getFormat().setLineSeparator("\n");
    settings.setMaxColumns(MAX_COLUMNS);
    settings.setMaxCharsPerColumn(MAX_CELL_LENGTH);
    settings.setReadInputOnSeparateThread(false);
    settings.setInputBufferSize(1 << 16);
    settings.setNullValue("");
    settings.setEmptyValue("");
    CsvParser started = new CsvParser(settings);
    try {
      started.beginParsing(TextFiles.open(file, encoding, Long.MAX_VALUE));
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
    return started;
  }

  private Optional<List<String>> skipToHeader(CsvParser source, Predicate<List<String>> isHeader) {
    for (int row = 0; row < MAX_TITLE_ROWS && advance(source); row++) {
      List<String> names = List.of(cells);
      if (names.size() > 1 && isHeader.test(names)) {
        return Optional.of(names);
      }
    }
    return Optional.empty();
  }

  /** Moves to the next row that is neither empty nor a comment. */
  private boolean advance(CsvParser source) {
    try {
      for (String[] row = source.parseNext(); row != null; row = source.parseNext()) {
        boolean empty = true;
        for (int i = 0; i < row.length; i++) {
          row[i] = clean(row[i]);
          empty &= row[i].isEmpty();
        }
        if (!empty && !row[0].startsWith("# ") && !row[0].equals("#")) {
          cells = row;
          return true;
        }
      }
      return false;
    } catch (TextParsingException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof IOException failure) {
          throw TextFiles.unreadable(file, failure);
        }
      }
      throw new InputException(
          file
              + ": line "
              + (e.getLineIndex() + 1)
              + ": a quote is not closed, or the row is past the limit of "
              + MAX_COLUMNS
              + " cells of "
              + MAX_CELL_LENGTH
              + " characters");
    }
  }

  private static String clean(String cell) {
    boolean plain =
        cell.isEmpty()
            || (cell.charAt(0) > ' '
                && cell.charAt(0) < 0x7F
                && cell.charAt(cell.length() - 1) > ' '
                && cell.charAt(cell.length() - 1) < 0x7F);
    if (plain) {
      return cell;
    }
    String text =
        cell.replace("\uFEFF", "")
            .replace("\u200B", "")
            .replace("\u001A", "")
            .replace('\u00A0', ' ')
            .strip();
    // Behind a byte-order mark, the parser does not see that a cell is quoted.
    return cell.startsWith("\uFEFF\"") && text.endsWith("\"") && text.length() > 1
        ? text.substring(1, text.length() - 1).strip()
        : text;
  }

  /** A column's name in lower case, with underscores between its words. */
  public static String key(String name) {
    return name.toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]+", "_")
        .replaceAll("^_|_$", "");
  }

  /** The position of the first of these keys among the names, or -1. */
  public static int find(List<String> names, String... keys) {
    List<String> present = names.stream().map(Table::key).toList();
    return Arrays.stream(keys)
        .mapToInt(present::indexOf)
        .filter(column -> column >= 0)
        .findFirst()
        .orElse(-1);
  }

  public List<String> header() {
    return header;
  }

  /**
   * Moves to the next row of data. A repeat of the header, as in files that were joined, is passed
   * over.
   */
  public boolean next() {
    while (advance(parser)) {
      if (cells[0].equals(header.get(0)) && List.of(cells).equals(header)) {
        continue;
      }
      for (int column = header.size(); column < cells.length; column++) {
        if (!cells[column].isEmpty()) {
          throw fault(
              "the row has more cells than the header; is a separator inside a value not quoted?");
        }
      }
      return true;
    }
    return false;
  }

  /** Moves to the next row of any width, for a reader that judges each row itself. */
  public boolean nextAsItIs() {
    return advance(parser);
  }

  /** How many cells this row has. */
  public int width() {
    return cells.length;
  }

  /** Empty for a column of -1, or one that the row does not reach. */
  public String text(int column) {
    return column >= 0 && column < cells.length ? cells[column] : "";
  }

  /** NaN if the cell is not a number. */
  public double numberOrNaN(int column) {
    try {
      return decimals.parse(text(column));
    } catch (InputException e) {
      throw fault(column, String.valueOf(e.getMessage()));
    }
  }

  /** The fallback for an empty cell, and an error for one that is not a number. */
  public double number(int column, double fallback) {
    double value = text(column).isEmpty() ? fallback : numberOrNaN(column);
    if (!text(column).isEmpty() && !Double.isFinite(value)) {
      throw fault(column, "expected a number, not '" + text(column) + "'");
    }
    return value;
  }

  public long line() {
    return parser.getContext().currentLine();
  }

  public InputException fault(String cause) {
    return new InputException(file + ": line " + line() + ": " + cause);
  }

  public InputException fault(int column, String cause) {
    return new InputException(
        file
            + ": line "
            + line()
            + ", column "
            + (column < header.size() ? "'" + header.get(column) + "'" : column + 1)
            + ": "
            + cause);
  }

  /** Runs a step, and puts this row's place in front of its error. */
  public <T> T check(Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw String.valueOf(e.getMessage()).startsWith(file + ": ")
          ? e
          : fault(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void close() {
    parser.stopParsing();
  }

  /** Whether a column's name says that it is for people only. */
  public static boolean isRemark(String name) {
    return key(name).matches("name|notes?|comments?|remarks?|description");
  }
}
