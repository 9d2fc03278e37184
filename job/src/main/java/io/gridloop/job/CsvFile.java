package io.gridloop.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.csv.CSVFormat;

/** Writes a CSV file in UTF-8, gzipped if its name ends in {@code .gz}. */
public final class CsvFile implements AutoCloseable {
  private static final CSVFormat FORMAT = CSVFormat.RFC4180;
  private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9.]+([eE][-+]?[0-9]+)?");

  private final Writer out;
  private final StringBuilder line = new StringBuilder();

  public CsvFile(Path file, List<String> header) {
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      OutputStream bytes = Files.newOutputStream(file);
      out =
          new BufferedWriter(
              new OutputStreamWriter(
                  file.toString().endsWith(".gz") ? new GZIPOutputStream(bytes, 1 << 16) : bytes,
                  UTF_8),
              1 << 16);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    row(header);
  }

  public static void write(Path file, List<String> header, List<List<String>> rows) {
    try (CsvFile csv = new CsvFile(file, header)) {
      rows.forEach(csv::row);
    }
  }

  public void row(String... cells) {
    row(Arrays.asList(cells));
  }

  public void row(List<String> cells) {
    line.setLength(0);
    try {
      for (int i = 0; i < cells.size(); i++) {
        String cell = cells.get(i);
        if (cell.isEmpty()) {
          line.append(i == 0 ? "" : ",");
        } else {
          FORMAT.print(asText(cell), line, i == 0);
        }
      }
      out.append(line.append('\n'));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A spreadsheet would run a name that starts like a formula. */
  private static String asText(String cell) {
    return "=+-@\t\r".indexOf(cell.charAt(0)) >= 0 && !NUMBER.matcher(cell).matches()
        ? "'" + cell
        : cell;
  }

  /** With a fixed number of decimals; empty for NaN. */
  public static String fixed(double value, int decimals) {
    double scaled = value * Math.pow(10, decimals);
    if (!(Math.abs(scaled) < 1e18)) {
      return Double.isNaN(value) ? "" : Double.toString(value);
    }
    return BigDecimal.valueOf(Math.round(scaled), decimals).toPlainString();
  }

  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
