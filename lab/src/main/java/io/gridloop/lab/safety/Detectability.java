package io.gridloop.lab.safety;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealVector;

/**
 * Tells whether any estimator could know that some meters are wrong.
 *
 * <p>It takes the errors of the wrong meters, and looks for the change of the true state that
 * explains them best, in the decoupled linear model. Loads without a meter are free, and each
 * branch's impedance may be {@link #MODEL_ERROR} off. If what is left is small, the readings are
 * those of another sound grid. For a fault that began during the run, the readings before it count
 * too: only the flows' change since then is open to the model's error.
 */
final class Detectability {
  private static final double MODEL_ERROR = 0.2;

  /** Five sigmas, squared. */
  private static final double TELLING = 25;

  /** No meter is surer than this, in MVA or thousandths of a pu. */
  private static final double FLOOR = 0.1;

  private static final double PER_PU = 1000;

  private record Row(Map<Integer, Double> terms, double error, double sigma) {}

  private final Scenario scenario;
  private final Map<String, Map<Quantity, Double>> shown = new HashMap<>();
  private double[] soundMw = {};
  private double[] soundMvar = {};

  Detectability(Scenario scenario) {
    this.scenario = scenario;
  }

  /** Takes the records that reach the controller. */
  void read(List<Measurement> records) {
    for (Measurement record : records) {
      for (Reading reading : record.getReadings()) {
        shown
            .computeIfAbsent(reading.getElement(), id -> new EnumMap<>(Quantity.class))
            .put(
                reading.getQuantity(),
                reading.getQuality() == Quality.GOOD ? reading.getValue() : Double.NaN);
      }
    }
  }

  /** Call in every second. */
  void follow(int second, Plant plant) {
    if (second == 0) {
      soundMw = new double[plant.point().flowMw.length];
      soundMvar = new double[soundMw.length];
    }
    if (lying(second).findAny().isEmpty()) {
      soundMw = plant.point().flowMw.clone();
      soundMvar = plant.point().flowMvar.clone();
    }
  }

  private Stream<Faults.Fault> lying(int second) {
    return scenario.faults().schedule().stream()
        .filter(scheduled -> scheduled.covers(second))
        .map(Faults.Scheduled::fault)
        .filter(
            fault ->
                fault instanceof Faults.Stuck
                    || fault instanceof Faults.GrossError
                    || fault instanceof Faults.Frozen
                    || fault instanceof Faults.Swapped);
  }

  /** Whether meters are wrong beyond their noise now, and nothing could reveal it. */
  boolean isHidden(int second, Plant plant) {
    List<Faults.Fault> faults = lying(second).toList();
    if (faults.isEmpty()) {
      return false;
    }
    List<Row> active = rows(plant, faults, true);
    List<Row> reactive = rows(plant, faults, false);
    int unknowns =
        plant.grid().buses().size()
            + plant.grid().branches().size()
            + plant.grid().generators().size();
    return Stream.concat(active.stream(), reactive.stream())
            .anyMatch(row -> Math.abs(row.error()) > 3 * row.sigma())
        && misfit(active, unknowns) + misfit(reactive, unknowns) < TELLING;
  }

  /**
   * The unknowns are each bus's level, in mrad or thousandths of a pu, and then what each branch
   * carries beside its model.
   */
  private List<Row> rows(Plant plant, List<Faults.Fault> faults, boolean active) {
    Grid grid = plant.grid();
    int buses = grid.buses().size();
    double[] flows = active ? plant.point().flowMw : plant.point().flowMvar;
    Quantity injection = active ? Quantity.P_MW : Quantity.Q_MVAR;
    List<Row> rows = new ArrayList<>();
    for (int b = 0; b < grid.branches().size(); b++) {
      if (grid.isLive(b)) {
        double change = flows[2 * b] - (active ? soundMw : soundMvar)[2 * b];
        rows.add(new Row(Map.of(buses + b, 1.0), 0, FLOOR + MODEL_ERROR * Math.abs(change)));
        for (int side = 0; side < 2; side++) {
          Quantity quantity =
              side == 0
                  ? (active ? Quantity.P_FROM_MW : Quantity.Q_FROM_MVAR)
                  : (active ? Quantity.P_TO_MW : Quantity.Q_TO_MVAR);
          Row meter =
              meter(
                  grid,
                  faults,
                  grid.branches().get(b),
                  grid.busOfEnd(2 * b),
                  quantity,
                  flows[2 * b + side]);
          rows.add(new Row(flow(grid, 2 * b + side), meter.error(), meter.sigma()));
        }
      }
    }
    for (int bus = 0; bus < buses; bus++) {
      Bus station = grid.buses().get(bus);
      Row load =
          meter(
              grid,
              faults,
              station,
              bus,
              injection,
              active ? plant.loadMw(bus) : plant.loadMvar(bus));
      double error = Double.isNaN(load.error()) && !station.hasLoad() ? 0 : -load.error();
      double sigma = load.sigma();
      for (int g : grid.generatorsAt(bus)) {
        Row unit =
            meter(
                grid,
                faults,
                grid.generators().get(g),
                bus,
                injection,
                active ? plant.outputMw(g) : plant.outputMvar(g));
        error += grid.isRunning(g) ? unit.error() : 0;
        sigma = Math.hypot(sigma, unit.sigma());
        // An unknown of its own, so that its error is seen here but tested only by the balance.
        rows.add(
            new Row(Map.of(buses + grid.branches().size() + g, 1.0), unit.error(), unit.sigma()));
      }
      Map<Integer, Double> out = new HashMap<>();
      Arrays.stream(grid.endsAt(bus))
          .filter(end -> grid.isLive(end / 2))
          .forEach(
              end ->
                  flow(grid, end)
                      .forEach((unknown, weight) -> out.merge(unknown, weight, Double::sum)));
      rows.add(new Row(out, error, sigma));
      if (!active) {
        Row voltage =
            meter(grid, faults, station, bus, Quantity.V_PU, plant.point().voltagePu[bus]);
        rows.add(new Row(Map.of(bus, 1.0), voltage.error(), voltage.sigma()));
      }
    }
    rows.removeIf(row -> Double.isNaN(row.error()));
    return rows;
  }

  private static Map<Integer, Double> flow(Grid grid, int end) {
    double perLevel =
        grid.baseMva()
            / PER_PU
            / Math.max(1e-4, Math.abs(grid.branches().get(end / 2).section().reactance()));
    Map<Integer, Double> terms =
        new HashMap<>(Map.of(grid.buses().size() + end / 2, end % 2 == 0 ? 1.0 : -1.0));
    terms.merge(grid.busOfEnd(end), perLevel, Double::sum);
    terms.merge(grid.busOfEnd(end ^ 1), -perLevel, Double::sum);
    return terms;
  }

  /** A sound meter's error counts as none, and that of one without a reading is NaN. */
  private Row meter(
      Grid grid,
      List<Faults.Fault> faults,
      Element element,
      int station,
      Quantity quantity,
      double truth) {
    double reading = shown.getOrDefault(element.id(), Map.of()).getOrDefault(quantity, Double.NaN);
    String source = grid.buses().get(station).id();
    double error =
        faults.stream().anyMatch(fault -> spoils(fault, element.id(), source, quantity))
                || Double.isNaN(reading)
            ? reading - truth
            : 0;
    MeterErrors sound = new MeterErrors(scenario, element.id());
    return quantity == Quantity.V_PU
        ? new Row(Map.of(), PER_PU * error, FLOOR + PER_PU * (sound.sigmaPu() + sound.blurPu()))
        : new Row(Map.of(), error, FLOOR + sound.sigmaMva(truth) + sound.blurMva());
  }

  private static boolean spoils(
      Faults.Fault fault, String element, String source, Quantity quantity) {
    Predicate<String> names = name -> name.isEmpty() || name.equalsIgnoreCase(quantity.name());
    return (fault instanceof Faults.Stuck stuck
            && stuck.element().equals(element)
            && names.test(stuck.quantity()))
        || (fault instanceof Faults.GrossError gross
            && gross.element().equals(element)
            && names.test(gross.quantity()))
        || (fault instanceof Faults.Swapped pair
            && (pair.branch().equals(element) || pair.other().equals(element)))
        || (fault instanceof Faults.Frozen frozen
            && (frozen.sources().isEmpty() || frozen.sources().contains(source)));
  }

  /** The least weighted sum of squares. */
  private static double misfit(List<Row> rows, int unknowns) {
    double[][] normal = new double[unknowns][unknowns];
    double[] pull = new double[unknowns];
    double sum = 0;
    for (Row row : rows) {
      double weight = 1 / (row.sigma() * row.sigma());
      sum += weight * row.error() * row.error();
      row.terms()
          .forEach(
              (i, a) -> {
                pull[i] += weight * a * row.error();
                row.terms().forEach((j, b) -> normal[i][j] += weight * a * b);
              });
    }
    IntStream.range(0, unknowns).forEach(i -> normal[i][i] += 1e-9);
    RealVector right = new ArrayRealVector(pull, false);
    return sum
        - right.dotProduct(
            new LUDecomposition(new Array2DRowRealMatrix(normal, false), 0)
                .getSolver()
                .solve(right));
  }
}
