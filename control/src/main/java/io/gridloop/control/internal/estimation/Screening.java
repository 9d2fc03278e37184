package io.gridloop.control.internal.estimation;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.equations.Admittances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Takes out of a frame the readings that their neighbours contradict.
 *
 * <p>A flow is wrong when the branch's other end disagrees and its own bus fails to balance by
 * about as much. A voltage is wrong when all its branches imply another. A unit's MW is in doubt
 * when its bus fails to balance and no flow explains it. Tolerances allow for the noise, and for
 * reactances that are wrong by a factor of two. Only readings of the same moment are compared.
 */
final class Screening {
  private static final double SIGMAS = 6;
  private static final double FLOOR_MVA = 0.2;
  private static final double FLOOR_PU = 0.003;
  private static final int MAX_DISTRUSTED_UNITS = 8;

  /** Two figures tell the same story when they differ by less than this share. */
  private static final double AGREEMENT = 0.5;

  private final Frame frame;
  private final Points points;
  private final Grid grid;
  private final Admittances admittances;
  private final Noise noise;
  private final List<Flag> flags = new ArrayList<>();
  private final Map<Integer, Double> distrusted = new TreeMap<>();

  Screening(Frame frame, Grid grid, Admittances admittances, Noise noise) {
    this.frame = frame;
    this.points = frame.points();
    this.grid = grid;
    this.admittances = admittances;
    this.noise = noise;
  }

  List<Flag> run(BranchCheck[] checks) {
    Set<Integer> doubtedBuses = new TreeSet<>();
    for (BranchCheck check : checks) {
      if (check != null && Math.abs(check.residualPu()) > voltageTolerancePu()) {
        doubtedBuses.add(grid.busOfEnd(2 * check.branch()));
        doubtedBuses.add(grid.busOfEnd(2 * check.branch() + 1));
      }
    }
    // A wrong voltage also casts doubt on its neighbours, so those with the most witnesses go
    // first.
    doubtedBuses.stream()
        .sorted(Comparator.comparingInt(bus -> -grid.endsAt(bus).length))
        .forEach(this::screenVoltage);
    for (BranchCheck check : flags.isEmpty() ? checks : BranchCheck.all(frame, grid, admittances)) {
      if (check != null) {
        screenFlow(check);
      }
    }
    for (int g = 0; g < grid.generators().size(); g++) {
      if (grid.isControlled(g)) {
        screenOutput(g);
      }
    }
    // Where many buses fail to balance, it is the model that lacks loads, not the meters that are
    // wrong.
    if (distrusted.size() <= Math.max(MAX_DISTRUSTED_UNITS, grid.generators().size() / 10)) {
      distrusted.forEach(
          (g, imbalanceMw) -> {
            flag(
                grid.generators().get(g),
                "P_MW",
                points.outputMw(g),
                "its bus is out of balance by "
                    + rounded(imbalanceMw)
                    + " MW, so the unit is not moved");
            frame.set(points.outputMw(g), Double.NaN);
          });
    }
    return flags;
  }

  private double voltageTolerancePu() {
    return FLOOR_PU + SIGMAS * noise.voltagePu() + 2 * noise.deadbandPu();
  }

  private void screenVoltage(int bus) {
    int point = points.voltage(bus);
    DoubleSummaryStatistics implied = new DoubleSummaryStatistics();
    double leastDropPu = Double.POSITIVE_INFINITY;
    for (int end : grid.endsAt(bus)) {
      int far = end ^ 1;
      int farVoltage = points.voltage(grid.busOfEnd(far));
      if (grid.isLive(end / 2)
          && frame.hasFlow(far)
          && frame.together(point, points.flowMw(far))
          && frame.together(point, farVoltage)
          && frame.value(farVoltage) > Frame.MIN_VOLTAGE_PU) {
        double mw = frame.value(points.flowMw(far));
        double mvar = frame.value(points.flowMvar(far));
        implied.accept(admittances.across(far, frame.value(farVoltage), mw, mvar).voltagePu());
        leastDropPu =
            Math.min(leastDropPu, new BranchCheck(end / 2, mw, mvar, 0, 0, 0).dropPu(grid));
      }
    }
    double error = Math.abs(frame.value(point) - implied.getAverage());
    double modelDoubtPu = (implied.getCount() == 1 ? 1.5 : 0.6) * leastDropPu;
    if (implied.getCount() > 0
        && error > voltageTolerancePu() + modelDoubtPu
        && implied.getMax() - implied.getMin() < AGREEMENT * error + SIGMAS * noise.voltagePu()) {
      flag(
          grid.buses().get(bus),
          "V_PU",
          point,
          "its branches imply " + rounded(implied.getAverage()));
      frame.set(point, implied.getAverage());
    }
  }

  private void screenFlow(BranchCheck check) {
    int from = 2 * check.branch();
    double tolerance =
        FLOOR_MVA
            + 2 * noise.deadbandMva()
            + SIGMAS
                * Math.sqrt(2)
                * noise.flow()
                * (Math.abs(check.fromMw()) + Math.abs(check.fromMvar()));
    if (!(Math.abs(check.residualMw()) > tolerance || Math.abs(check.residualMvar()) > tolerance)) {
      return;
    }

    for (boolean active : new boolean[] {true, false}) {
      for (int end = from; end < from + 2; end++) {
        double error = flow(end, active) - implied(end, active);
        double imbalance = imbalance(grid.busOfEnd(end), active);
        if (Math.abs(error) > tolerance
            && Math.abs(imbalance - error) < AGREEMENT * Math.abs(error)) {
          replaceFlow(end, "the other end and the bus balance imply");
          return;
        }
      }
    }
    PiSection pi = grid.branches().get(check.branch()).section();
    double lossPerImpedance = Math.min(squared(from), squared(from + 1)) / grid.baseMva();
    boolean balancesKnown =
        !Double.isNaN(
            imbalance(grid.busOfEnd(from), true) + imbalance(grid.busOfEnd(from + 1), true));
    boolean gross =
        Math.abs(check.residualMw())
                > 2 * tolerance + 0.5 * Math.abs(pi.resistance()) * lossPerImpedance
            || Math.abs(check.residualMvar())
                > 2 * tolerance
                    + 2 * Math.abs(pi.reactance()) * lossPerImpedance
                    + 0.2 * grid.baseMva() * Math.abs(pi.fromSusceptance());
    if (gross && !balancesKnown) {
      // With no witness, believe the end that gives less cause to move anything.
      replaceFlow(squared(from) > squared(from + 1) ? from : from + 1, "the other end implies");
    }
  }

  private void replaceFlow(int end, String witness) {
    boolean active =
        Math.abs(flow(end, true) - implied(end, true))
            >= Math.abs(flow(end, false) - implied(end, false));
    String signal =
        (active ? "P_" : "Q_") + (end % 2 == 0 ? "FROM_" : "TO_") + (active ? "MW" : "MVAR");
    flag(
        grid.branches().get(end / 2),
        signal,
        flowPoint(end, active),
        witness + " " + rounded(implied(end, active)));
    frame.set(flowPoint(end, active), implied(end, active));
  }

  private void screenOutput(int g) {
    int bus = grid.busOfGenerator(g);
    double imbalance = Math.abs(imbalance(bus, true));
    if (imbalance > FLOOR_MVA) {
      int terms = 1 + grid.endsAt(bus).length + grid.generatorsAt(bus).length;
      double throughput =
          Math.sqrt(
              Arrays.stream(grid.endsAt(bus))
                  .filter(end -> grid.isLive(end / 2))
                  .mapToDouble(this::squared)
                  .sum());
      if (imbalance
          > FLOOR_MVA + SIGMAS * noise.flow() * throughput + terms * noise.deadbandMva()) {
        distrusted.put(g, imbalance);
      }
    }
  }

  private int flowPoint(int end, boolean active) {
    return active ? points.flowMw(end) : points.flowMvar(end);
  }

  private double flow(int end, boolean active) {
    return frame.value(flowPoint(end, active));
  }

  private double squared(int end) {
    return flow(end, true) * flow(end, true) + flow(end, false) * flow(end, false);
  }

  /** What the far end implies for this one. */
  private double implied(int end, boolean active) {
    double farPu = frame.value(points.voltage(grid.busOfEnd(end ^ 1)));
    Admittances.FarEnd here =
        admittances.across(
            end ^ 1,
            farPu > Frame.MIN_VOLTAGE_PU ? farPu : 1,
            flow(end ^ 1, true),
            flow(end ^ 1, false));
    return active ? here.flowMw() : here.flowMvar();
  }

  /** All that leaves a bus, less its units' output; NaN unless all of it is of one moment. */
  private double imbalance(int bus, boolean active) {

    int voltage = points.voltage(bus);
    int load = active ? points.loadMw(bus) : points.loadMvar(bus);
    boolean unloaded = frame.measuredMs(load) == 0 && !grid.buses().get(bus).hasLoad();
    double sum =
        (unloaded ? 0 : term(voltage, load))
            + (active ? grid.shuntMw(bus) : -grid.shuntMvar(bus))
                * frame.value(voltage)
                * frame.value(voltage);
    for (int end : grid.endsAt(bus)) {
      sum += grid.isLive(end / 2) ? term(voltage, flowPoint(end, active)) : 0;
    }
    for (int g : grid.generatorsAt(bus)) {
      sum -=
          grid.isRunning(g) ? term(voltage, active ? points.outputMw(g) : points.outputMvar(g)) : 0;
    }
    return sum;
  }

  private double term(int reference, int point) {
    return frame.together(reference, point) ? frame.value(point) : Double.NaN;
  }

  private void flag(Element element, String signal, int point, String but) {
    flags.add(
        new Flag(
            element.id(),
            Flag.Kind.BAD_READING,
            signal + " reads " + rounded(frame.value(point)) + ", but " + but));
  }

  private static String rounded(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }
}
