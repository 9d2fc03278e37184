package io.gridloop.grid.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Struct;

class MatFileTest {
  private static final Map<String, String> TABLES =
      Map.of(
          "baseMVA", "100",
          "bus",
              "1 3 0 0 0 0 1 1 0 230 1 1.05 0.95; 2 1 40 9 0 0 1 1 0 115 1 1.05 0.95; 8 3 0 0 0 0 1"
                  + " 1 0 115 1 1.1 0.9; 9 1 5 1 0 0 1 1 0 115 1 1.1 0.9",
          "gen",
              "1 0 0 99 -99 1.03 100 1 250 0; 2 10 2 60 -60 1 100 1 50 0; 2 5 0 9 -9 1 100 1 9 0; 8"
                  + " 5 0 9 -9 1 100 1 9 0",
          "branch",
              "1 2 0.003 0.12 0.2 100 0 0 1 0 1; 8 9 0 1e-12 0 0 0 0 0 0 1; 8 9 0.01 0.1 0 0 0 0 0"
                  + " 0 1",
          "dcline", "1 2 1 30 29 0 4");

  @TempDir Path folder;

  private static Matrix matrix(String text) {
    String[] rows = text.split("; ", -1);
    Matrix matrix = Mat5.newMatrix(rows.length, rows[0].split(" ", -1).length);
    for (int r = 0; r < rows.length; r++) {
      String[] cells = rows[r].split(" ", -1);
      for (int c = 0; c < cells.length; c++) {
        matrix.setDouble(r, c, Double.parseDouble(cells[c]));
      }
    }
    return matrix;
  }

  @Test
  void aStructOfAnyNameGivesTheGridThatTheScriptGives() throws IOException {
    Struct struct = Mat5.newStruct();
    TABLES.forEach((name, text) -> struct.set(name, matrix(text)));
    Mat5.writeToFile(
        Mat5.newMatFile().addArray("winter", struct), folder.resolve("c.mat").toFile());
    Files.writeString(
        folder.resolve("c.m"),
        TABLES.entrySet().stream()
            .map(table -> "mpc." + table.getKey() + " = [" + table.getValue() + "];\n")
            .collect(Collectors.joining()));
    Grid binary = Case.load("c.mat", folder).grid();
    Grid script = Case.load("c.m", folder).grid();

    assertThat(List.of(binary.buses(), binary.branches(), binary.generators()))
        .usingRecursiveComparison()
        .ignoringFieldsMatchingRegexes(".*(id|[bB]us)")
        .isEqualTo(List.of(script.buses(), script.branches(), script.generators()));
    assertThat(binary.branches())
        .extracting(Branch::id)
        .containsExactly("TWT-1-2", "LINE-8-9", "LINE-8-9#0");
    assertThat(binary.generators())
        .extracting(Generator::id)
        .containsExactly("GEN-1", "GEN-2", "GEN-2#0", "GEN-8");
    assertThat(binary.references()).containsExactly(0, 2);
    assertThat(TestGrids.solve(binary).voltagePu[3])
        .as("behind the tie")
        .isCloseTo(1, within(1e-6));
  }

  @Test
  void whatIsNoMatFileIsRefused() throws IOException {
    Files.writeString(folder.resolve("c.mat"), "text ".repeat(100));
    assertThatThrownBy(() -> Case.load("c.mat", folder))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not a MAT-file");
  }

  /** The row after the limit would be refused by its line, if the script were run. */
  @Test
  void aScriptOfTooManyElementsIsRefusedByTheirCount() throws IOException {
    Files.writeString(
        folder.resolve("c.m"), "mpc.bus = [\n" + "1;\n".repeat(Grid.MAX_ELEMENTS + 1) + "?];");
    assertThatThrownBy(() -> Case.load("c.m", folder))
        .hasMessageContaining("more than 500,000 buses, branches and generators");
  }
}
