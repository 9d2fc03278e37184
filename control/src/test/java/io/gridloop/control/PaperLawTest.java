package io.gridloop.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Penalty;
import io.gridloop.control.internal.planning.PaperLaw;
import io.gridloop.control.internal.planning.PenaltyProgram;
import io.gridloop.control.internal.sensitivity.DecoupledModel;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.Admittances;
import io.gridloop.grid.powerflow.Schedule;
import io.gridloop.lp.Solvers;
import io.gridloop.lp.Work;
import io.gridloop.testing.TestGrids;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PaperLawTest {
  @Test
  void gIsZeroThenCubicThenLinearWithoutAJump() {
    assertThat(Penalty.g(-4, 6)).isZero();
    assertThat(Penalty.g(0, 6)).isCloseTo(64.0 / 108, within(1e-12));
    assertThat(Penalty.g(2 - 1e-9, 6)).isCloseTo(2, within(1e-8));
    assertThat(Penalty.g(5, 6)).isEqualTo(5);
    assertThat(Penalty.g(5, 0)).isEqualTo(5);
  }

  @Test
  void theSensitivitiesAgreeWithFiniteDifferencesAsFarAsDecouplingAllows() {
    Grid grid = TestGrids.ieee118();
    OperatingPoint base = TestGrids.solve(grid);
    try (DecoupledModel model = new DecoupledModel(grid)) {
      model.setRegulated(new Schedule(grid).regulated);
      for (int bus :
          IntStream.range(0, grid.generators().size())
              .filter(grid::isControlled)
              .map(grid::busOfGenerator)
              .toArray()) {
        Schedule moreMw = new Schedule(grid);
        moreMw.injectionMw[bus] += 1;
        Schedule higher = new Schedule(grid);
        higher.targetPu[bus] += 0.001;
        OperatingPoint afterMw = TestGrids.solve(grid, moreMw);
        OperatingPoint afterPu = TestGrids.solve(grid, higher);
        double[] angles = new double[grid.buses().size()];
        double[] voltages = new double[angles.length];
        angles[bus] = 1;
        voltages[bus] = 0.001;
        model.angles.solve(angles);
        model.voltages.solve(voltages);
        for (int end = 0; end < base.flowMw.length; end += 2) {
          int from = grid.busOfEnd(end);
          int to = grid.busOfEnd(end + 1);
          double mvar = afterPu.flowMvar[end] - base.flowMvar[end];
          assertThat(model.stiffness(end) * (angles[from] - angles[to]))
              .isCloseTo(afterMw.flowMw[end] - base.flowMw[end], within(0.12));
          assertThat(model.stiffness(end) * (voltages[from] - voltages[to]))
              .isCloseTo(mvar, within(0.2 + 0.15 * Math.abs(mvar)));
          assertThat(voltages[to])
              .isCloseTo(afterPu.voltagePu[to] - base.voltagePu[to], within(0.0001));
        }
      }
    }
  }

  @Test
  void theSensitivitiesAreComputedOnceForEachTopology() {
    Grid first = TestGrids.overloaded(TestGrids.fourBus(), "branch-3", 5);
    Grid second = first.switched("branch-5", false);
    List<Integer> built = new ArrayList<>();
    try (Stages stages = new Stages(first, Rig.PAPER);
        PaperLaw law = new PaperLaw(stages.optimizer)) {
      stages.accept(new TopologyEvent.Switch(Rig.ms(12), "branch-5", false));
      for (int time = 0; time < 24; time += 4) {
        Assessment assessment = stages.assessment(Rig.scan(time < 12 ? first : second, time));
        law.plan(assessment, stages.levers(assessment), Map.of(), false);
        built.add(law.modelsBuilt());
      }
    }
    assertThat(built).containsExactly(1, 1, 1, 2, 2, 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper", "coupled"})
  void aUnitAtAReactiveLimitIsALoadBus(String law) {
    Grid grid = TestGrids.fourBus();
    Generator unit = grid.generators().get(2);
    Grid truth =
        grid.with(
            new Generator(
                unit.id(),
                unit.bus(),
                100,
                -130,
                unit.rangeMw(),
                Range.UNLIMITED,
                0,
                unit.dispatch(),
                true));
    try (Rig rig =
        new Rig(
            grid.with(unit.withRangeMvar(new Range(-200, -130))),
            Settings.DEFAULTS.with("law", law))) {
      Cycle.Verdict verdict = rig.only(Rig.scan(truth, 0)).verdict();
      assertThat(verdict.violations()).extracting(Cycle.Violation::element).contains("bus-3");
      assertThat(verdict.moves())
          .filteredOn(move -> move.kind() == Cycle.Move.Kind.VOLTAGE)
          .noneMatch(move -> move.generator().equals("gen-3"));
    }
  }

  /** Writes both LPs out in full, with dense sensitivities and g as a maximum of chords. */
  @ParameterizedTest
  @CsvSource({
    "1,false", "2,false", "3,false", "4,false", "5,false", "1,true", "2,true", "3,true", "4,true",
    "5,true"
  })
  void theOptimaAgreeWithCommonsMathsSimplex(long seed, boolean voltage) {
    Grid grid = TestGrids.random(seed);
    Random random = new Random(seed);
    int size = grid.buses().size();
    List<Lever> levers = new ArrayList<>();
    boolean[] regulated = new Schedule(grid).regulated;
    double stride = voltage ? 0.0012 : 0.4;
    for (int g = 1; g < grid.generators().size(); g++) {
      int bus = grid.busOfGenerator(g);
      Lever.Travel travel =
          new Lever.Travel(
              stride, stride, random.nextDouble(2) * stride, random.nextDouble(2) * stride, 0);
      double price = random.nextDouble(0.5, 2);
      levers.add(
          new Lever(
              new Lever.Control(
                  g,
                  voltage ? Cycle.Move.Kind.VOLTAGE : Cycle.Move.Kind.ACTIVE_POWER,
                  g,
                  bus,
                  !voltage,
                  List::of),
              new Lever.Inputs(new int[0], new double[0]),
              new Lever.Position(0, 0, 0, 0, Double.NaN),
              travel,
              price,
              Lever.Rank.ORDINARY,
              0,
              Optional.empty(),
              Optional.empty()));
    }
    try (DecoupledModel model = new DecoupledModel(grid)) {
      model.setRegulated(regulated);
      List<PenaltyProgram.Term> terms =
          IntStream.range(0, 2 * Math.min(8, grid.branches().size()))
              .mapToObj(
                  end ->
                      new PenaltyProgram.Term(
                          end,
                          random.nextDouble(-1.5, 0.6),
                          random.nextDouble(0.1, 2),
                          0.01,
                          grid.busOfEnd(end),
                          grid.busOfEnd(end ^ 1),
                          model.stiffness(end)))
              .toList();
      double nu = voltage ? 0.5 : 2e-4;
      PenaltyProgram program =
          new PenaltyProgram(grid, voltage ? model.voltages : model.angles, levers);
      terms.forEach(program::add);
      assertThat(
              program.solve(lever -> nu * lever.price(), new Solvers(seed % 2 == 1), new Work(1e9)))
          .isTrue();
      // Each lever is two columns here, up and down, as shares of its stride.
      int columns = 2 * levers.size();
      double[] shares = new double[columns];
      program
          .shifts()
          .forEach(
              shift ->
                  shares[2 * levers.indexOf(shift.lever()) + (shift.change() > 0 ? 0 : 1)] =
                      Math.abs(shift.change()) / stride);

      RealMatrix inverse =
          new LUDecomposition(denseMatrix(grid, voltage ? regulated : new boolean[size], voltage))
              .getSolver()
              .getInverse();
      int count = columns + terms.size();
      double[] cost = new double[count];
      double[] balance = new double[count];
      List<LinearConstraint> rows = new ArrayList<>();
      double reached = 0;
      for (int j = 0; j < columns; j++) {
        int sign = j % 2 == 0 ? 1 : -1;
        cost[j] = nu * levers.get(j / 2).price() * stride;
        balance[j] = voltage ? 0 : sign;
        double[] bound = new double[count];
        bound[j] = 1;
        rows.add(
            new LinearConstraint(
                bound, Relationship.LEQ, levers.get(j / 2).travel().reach(sign, 1) / stride));
        reached += cost[j] * shares[j];
      }
      rows.add(new LinearConstraint(balance, Relationship.EQ, 0));
      for (int t = 0; t < terms.size(); t++) {
        PenaltyProgram.Term term = terms.get(t);
        cost[columns + t] = term.weight();
        double[] effect =
            IntStream.range(0, columns)
                .mapToDouble(
                    j ->
                        (j % 2 == 0 ? stride : -stride)
                            * term.change(inverse.getColumn(levers.get(j / 2).bus())))
                .toArray();
        double tau =
            term.tau()
                + IntStream.range(0, effect.length).mapToDouble(j -> effect[j] * shares[j]).sum();
        double penalty = 0;
        for (int chord = 0; chord <= Penalty.CHORDS; chord++) {
          double width = term.epsilon() / Penalty.CHORDS;
          double start = -2 * term.epsilon() / 3 + chord * width;
          double slope =
              (Penalty.g(start + width, term.epsilon()) - Penalty.g(start, term.epsilon())) / width;
          double[] row = Arrays.copyOf(Arrays.stream(effect).map(a -> slope * a).toArray(), count);
          row[columns + t] = -1;
          rows.add(
              new LinearConstraint(
                  row,
                  Relationship.LEQ,
                  -Penalty.g(start, term.epsilon()) - slope * (term.tau() - start)));
          penalty = Math.max(penalty, Penalty.g(start, term.epsilon()) + slope * (tau - start));
        }
        reached += term.weight() * penalty;
      }
      double[] scaled = Arrays.stream(cost).map(c -> 1e3 * c).toArray();
      double optimum =
          new SimplexSolver()
                  .optimize(
                      new MaxIter(10_000),
                      new LinearObjectiveFunction(scaled, 0),
                      new LinearConstraintSet(rows),
                      new NonNegativeConstraint(true))
                  .getValue()
              / 1e3;
      assertThat(Arrays.stream(shares).sum()).as("something moves").isPositive();
      assertThat(reached).isCloseTo(optimum, within(1e-8));
    }
  }

  private static RealMatrix denseMatrix(Grid grid, boolean[] fixed, boolean voltage) {
    Admittances y = new Admittances(grid);
    RealMatrix matrix = new Array2DRowRealMatrix(fixed.length, fixed.length);
    for (int bus = 0; bus < fixed.length; bus++) {
      boolean pinned = fixed[bus] || bus == grid.slack();
      matrix.addToEntry(bus, bus, pinned ? 1 : voltage ? -grid.buses().get(bus).shuntMvar() : 0);
      for (int end : pinned ? new int[0] : grid.endsAt(bus)) {
        double series = (y.mutualB[end] + y.mutualB[end ^ 1]) / 2;
        matrix.addToEntry(bus, bus, voltage ? -y.ownB[end] : series);
        matrix.addToEntry(bus, grid.busOfEnd(end ^ 1), voltage ? -y.mutualB[end] : -series);
      }
    }
    return matrix;
  }
}
