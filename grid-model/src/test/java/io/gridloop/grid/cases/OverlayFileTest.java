package io.gridloop.grid.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OverlayFileTest {
  @TempDir Path folder;

  private Grid overlaid(String text) throws IOException {
    return new Case(TestGrids.fourBus(), List.of())
        .overlaid(Files.writeString(folder.resolve("o.csv"), text))
        .grid();
  }

  @Test
  void filledCellsChangeTheirElements() throws IOException {
    Grid grid =
        overlaid(
            """
            Element;Rating MVA;temporary_rating;temporary_s;ramp_mw_per_s;ramp_down_mw_per_s;controllable
            branch-1;90,5;120;600;;;
            gen-2;;;;0,5;0,25;
            gen-3;;;;;;FALSE
            """);
    assertThat(grid.branches().get(0).rating())
        .isEqualTo(new Rating(90.5, Rating.Unit.MVA, List.of(new Rating.Temporary(120, 600))));
    assertThat(grid.generators())
        .extracting(Generator::dispatch)
        .containsExactly(
            Dispatch.DEFAULT,
            new Dispatch(true, 1, 0.5, 0.25, 0),
            Dispatch.DEFAULT.withControllable(false));
  }

  @Test
  void aSlipIsNamedWithItsLine() {
    assertThatThrownBy(() -> overlaid("element,ratng_mva\n"))
        .hasMessageContaining("line 1: unknown column 'ratng_mva'; did you mean 'rating_mva'?");
    assertThatThrownBy(() -> overlaid("element,rating_mva\ngen-2,5\n"))
        .hasMessageContaining("line 2: rating_mva does not apply to gen-2");
    assertThatThrownBy(() -> overlaid("element,rating_mva\nbranch-1,-5\n"))
        .hasMessageContaining("line 2: a rating must be positive");
  }
}
