package io.gridloop.grid.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.grid.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  @TempDir Path folder;

  private List<Double> values(byte[] bytes) throws IOException {
    List<Double> values = new ArrayList<>();
    try (Table table =
        new Table(
            Files.write(folder.resolve("t.csv"), bytes),
            names -> Table.find(names, "value") >= 0,
            "a column called value")) {
      while (table.next()) {
        values.add(table.number(Table.find(table.header(), "value"), Double.NaN));
      }
    }
    return values;
  }

  private List<Double> values(String text) throws IOException {
    return values(text.getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,value\na,1234.5\nb,-0.25\n",
        "\uFEFF\"Value\",id\r\n1234.5,a\r\n,\r\n -0.25 ,b",
        "Export of 2 March\n\nsep=;\nid;value\na;1.234,5\nb;-0,25\n",
        "id\tvalue\na\t1 234,5\nid\tvalue\nb\t\u22120,25\n",
        "id,value,\na,\"1,234.5\",\nb,(0.25),\n",
        "id;value\na;1\u00A0234,5\nb;-0,25\n",
        "id,value\r\na,1234.5\nb,-0.25\r",
        "id,value\na,１２３４．５\nb,－０．２５\n",
        "id|value\ra|1.2345E+03\rb|0.25-\r"
      })
  void tablesAsPeopleSaveThemGiveTheSameValues(String text) throws IOException {
    assertThat(values(text)).containsExactly(1234.5, -0.25);
    assertThat(values(text.getBytes(StandardCharsets.UTF_16LE))).containsExactly(1234.5, -0.25);
  }

  @Test
  void gzipIsRecognizedByItsContent() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream zip = new GZIPOutputStream(bytes)) {
      zip.write("id,value\na,2\n".getBytes(UTF_8));
    }
    assertThat(values(bytes.toByteArray())).containsExactly(2.0);
    assertThatThrownBy(() -> values(Arrays.copyOf(bytes.toByteArray(), bytes.size() - 9)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cannot be read");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          id;value/a;1,234       | line 2, column 'value': '1,234' could have a decimal mark or a thousands separator
          note;value/4.2;1,234   | line 2, column 'value': '1,234' could have a decimal mark or a thousands separator
          id;value/a;0,5/b;0.75  | line 3, column 'value': '0.75' does not have the decimal comma
          id,value/a,1,5         | line 2: the row has more cells than the header
          id,value/a,high        | line 2, column 'value': expected a number, not 'high'
          id,amount/a,1          | no header in its first 50 rows; expected a column called value
          """)
  void whatIsAmbiguousOrWrongIsNamed(String text, String message) {
    assertThatThrownBy(() -> values(text.replace('/', '\n') + "\n"))
        .hasMessageContaining("t.csv: " + message);
  }

  @Test
  void aNumberOfSeveralGroupsShowsWhichMarkGroups() throws IOException {
    assertThat(values("id;value\na;1.234\nb;1.234.567\n")).containsExactly(1234.0, 1_234_567.0);
    assertThat(values("id;value\na;1,234\nb;1,234,567\n")).containsExactly(1234.0, 1_234_567.0);
  }

  @Test
  void aLateDecimalCommaCannotOverturnPointsThatWereRead() {
    assertThatThrownBy(() -> values("id,value\n" + "a,1.234\n".repeat(300) + "b,\"0,5\"\n"))
        .hasMessageContaining("line 302, column 'value': '0,5' does not have the decimal point");
  }
}
