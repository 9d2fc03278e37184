package io.gridloop.control.internal.planning;

import io.gridloop.control.Cycle;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.levers.UnitOutput;
import io.gridloop.control.internal.levers.VoltageTarget;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.FlowLimit;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.Penalty;
import io.gridloop.control.internal.limits.VoltageLimit;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.sensitivity.DecoupledModel;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.control.internal.simplex.Work;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.Range;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 1 of Mazzi, Zhang and Kirschen: one LP for the MW step and one for the voltage step,
 * each minimizing a penalty on the limits plus a cost of moving.
 *
 * <p>ν^v grows with L^v, so a large violation can make every voltage move cost more than it gains.
 * The voltage step then freezes. That is the paper's law, and it is kept.
 */
public final class PaperLaw implements Law {
  private final Settings settings;
  private final Linearization linearization;
  private @Nullable DecoupledModel model;
  private int modelsBuilt;

  public PaperLaw(Settings settings, Linearization linearization) {
    this.settings = settings;
    this.linearization = linearization;
  }

  @Override
  public Advice advise(
      Assessment assessment, List<Lever> levers, PlanMemory memory, boolean hurried) {
    Estimate estimate = assessment.estimate();
    DecoupledModel decoupled = modelOf(estimate);

    PenaltyProgram active =
        new PenaltyProgram(
            estimate.grid(),
            decoupled.angles,
            levers.stream().filter(UnitOutput.class::isInstance).toList());
    PenaltyProgram reactive =
        new PenaltyProgram(
            estimate.grid(),
            decoupled.voltages,
            levers.stream().filter(VoltageTarget.class::isInstance).toList());
    for (WatchedLimit limit : assessment.watched()) {
      if (limit instanceof VoltageLimit voltage) {
        addVoltageTerms(voltage, reactive);
      } else if (limit instanceof FlowLimit flow && flow.standsForElement()) {
        addFlowTerms(estimate, flow, decoupled.stiffness(flow.id()), active, reactive);
      }
    }
    double nuP = settings.get(Setting.NU_P) * active.penalty();
    double nuV = settings.get(Setting.NU_V) * reactive.penalty();
    Supplier<Work> work =
        () -> Work.forStep(estimate.grid().buses().size(), settings.get(Setting.EFFORT));
    boolean mwDone =
        active.solve(lever -> nuP / settings.get(Setting.K) * lever.price(), work.get());
    boolean voltageDone = reactive.solve(lever -> nuV, work.get());
    List<Shift> shifts =
        Stream.concat(active.shifts().stream(), reactive.shifts().stream()).toList();
    Set<Integer> binding =
        Stream.concat(active.binding(), reactive.binding())
            .collect(Collectors.toCollection(HashSet::new));
    assessment.alarms().forEach(limit -> binding.remove(limit.id()));
    return new Advice(
        shifts,
        extrapolateClearS(assessment, Shift.toStep(shifts)),
        Map.of(),
        assessment.watched().stream()
            .filter(limit -> binding.contains(limit.id()))
            .map(Limit.class::cast)
            .toList(),
        Stream.concat(active.restraints(), reactive.restraints()).toList(),
        mwDone && voltageDone ? Cycle.Planning.COMPLETE : Cycle.Planning.CUT_SHORT);
  }

  /** Splits the rating as P̄ = S̄·|P|/|S| and Q̄ = S̄·|Q|/|S|; evenly if nothing flows. */
  private void addFlowTerms(
      Estimate estimate,
      FlowLimit limit,
      double stiffness,
      PenaltyProgram active,
      PenaltyProgram reactive) {
    OperatingPoint point = estimate.point();
    Grid grid = estimate.grid();
    int end = limit.id();
    double ratingMva =
        grid.ratingMva(end / 2)
            * (grid.isRatedByCurrent(end / 2) ? point.voltagePu[grid.busOfEnd(end)] : 1);
    double flowMva = point.flowMva(end);
    for (PenaltyProgram program : List.of(active, reactive)) {
      double flow = program == active ? point.flowMw[end] : point.flowMvar[end];
      double bar = ratingMva * (flowMva > 0 ? Math.abs(flow) / flowMva : Math.sqrt(0.5));
      for (int sign : new int[] {1, -1}) {
        program.add(
            new PenaltyProgram.Term(
                end,
                sign * flow - bar,
                settings.get(Setting.XI) * bar,
                1 / settings.get(Setting.K),
                grid.busOfEnd(end),
                grid.busOfEnd(end ^ 1),
                sign * stiffness));
      }
    }
  }

  private void addVoltageTerms(VoltageLimit limit, PenaltyProgram reactive) {
    Range band = limit.band();
    double epsilon = Penalty.epsilon(limit, settings.get(Setting.XI));
    double mu = settings.get(Setting.MU);
    int bus = limit.bus();
    reactive.add(
        new PenaltyProgram.Term(
            limit.id(),
            limit.value() - band.max(),
            epsilon,
            mu,
            bus,
            PenaltyProgram.Term.GROUND,
            1));
    reactive.add(
        new PenaltyProgram.Term(
            limit.id(),
            band.min() - limit.value(),
            epsilon,
            mu,
            bus,
            PenaltyProgram.Term.GROUND,
            -1));
  }

  /** This law has no plan, so its estimate assumes that every cycle does as much as this one. */
  private OptionalDouble extrapolateClearS(Assessment assessment, Step step) {
    double[] state = linearization.response(assessment.estimate(), step);
    double cycles = 0;
    for (WatchedLimit limit : assessment.alarms()) {
      double excess = limit.excess();
      double relief = excess - limit.excessAfter(linearization.at(assessment.estimate()), state);
      if (excess > 0
          && relief * settings.get(Setting.HORIZON_S) <= excess * settings.get(Setting.CYCLE_S)) {
        return OptionalDouble.empty();
      }
      cycles = excess > 0 ? Math.max(cycles, excess / relief) : cycles;
    }
    return OptionalDouble.of(cycles * settings.get(Setting.CYCLE_S));
  }

  private DecoupledModel modelOf(Estimate estimate) {
    if (model == null || model.grid != estimate.grid()) {
      close();
      model = new DecoupledModel(estimate.grid());
      modelsBuilt++;
    }
    boolean[] held = new boolean[estimate.grid().buses().size()];
    IntStream.range(0, held.length).forEach(bus -> held[bus] = estimate.isHeld(bus));
    model.setRegulated(held);
    return model;
  }

  /** How often the sensitivities have been computed. */
  public int modelsBuilt() {
    return modelsBuilt;
  }

  @Override
  public void close() {
    if (model != null) {
      model.close();
      model = null;
    }
  }

  @Override
  public boolean isPlanning() {
    return false;
  }
}
