package io.gridloop.control.internal.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DecoupledModelTest {
  /** A line of three buses, 1000 MW per rad apart, with a capacitor of 100 MVAr at its far end. */
  private static Grid row() {
    PiSection pi = PiSection.of(0, 0.1, 0, 1, 0);
    return Grid.of(
        100,
        "a",
        Stream.of("a", "b", "c")
            .map(
                id ->
                    new Bus(
                        id,
                        "",
                        138,
                        0,
                        0,
                        0,
                        id.equals("c") ? 100 : 0,
                        Range.UNLIMITED,
                        1,
                        0,
                        true))
            .toList(),
        List.of(
            new Branch("ab", "a", "b", pi, Rating.NONE, true),
            new Branch("bc", "b", "c", pi, Rating.NONE, true)),
        List.of());
  }

  @AutoClose private final DecoupledModel model = new DecoupledModel(row());

  @Test
  void anglesGrowAlongThePathOfAnInjection() {
    double[] x = {0, 0, 10};
    model.angles.solve(x);
    assertThat(x).containsExactly(new double[] {0, 0.01, 0.02}, within(1e-12));
  }

  @Test
  void voltagesFollowTheBusesThatAreRegulatedNow() {
    double[] x = {0.008, 0, 0};
    model.setRegulated(new boolean[] {true, false, false});
    model.voltages.solve(x);
    assertThat(x).containsExactly(new double[] {0.008, 0.009, 0.01}, within(1e-12));
    double[] y = {0.008, 0, 0};
    model.setRegulated(new boolean[] {true, false, true});
    model.voltages.solve(y);
    assertThat(y).containsExactly(new double[] {0.008, 0.004, 0}, within(1e-12));
  }
}
