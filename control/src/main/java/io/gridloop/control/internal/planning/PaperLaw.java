package io.gridloop.control.internal.planning;

import io.gridloop.control.Cycle;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limit;
import io.gridloop.control.internal.limits.Penalty;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.optimization.Optimizer;
import io.gridloop.control.internal.sensitivity.DecoupledModel;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.lp.Work;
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
  private final Optimizer optimizer;
  private @Nullable DecoupledModel model;
  private int modelsBuilt;

  public PaperLaw(Optimizer optimizer) {
    this.optimizer = optimizer;
    settings = optimizer.settings();
    linearization = optimizer.linearization();
  }

  @Override
  public Plan plan(
      Assessment assessment,
      List<Lever> levers,
      Map<Integer, SearchState> searches,
      boolean hurried) {
    Estimate estimate = assessment.estimate();
    DecoupledModel decoupled = modelOf(estimate);

    PenaltyProgram active =
        new PenaltyProgram(
            estimate.grid(),
            decoupled.angles,
            levers.stream().filter(lever -> lever.kind() == Cycle.Move.Kind.ACTIVE_POWER).toList());
    PenaltyProgram reactive =
        new PenaltyProgram(
            estimate.grid(),
            decoupled.voltages,
            levers.stream()
                .filter(
                    lever ->
                        lever.kind() == Cycle.Move.Kind.VOLTAGE && lever.saturation().isEmpty())
                .toList());
    for (WatchedLimit limit : assessment.watched()) {
      if (limit.branchEnd() < 0) {
        addVoltageTerms(limit, estimate.grid().voltageLimitsPu(limit.bus()), reactive);
      } else if (limit.standsForElement()) {
        addFlowTerms(
            estimate, limit.branchEnd(), decoupled.stiffness(limit.branchEnd()), active, reactive);
      }
    }
    double nuP = settings.get(Setting.NU_P) * active.penalty();
    double nuV = settings.get(Setting.NU_V) * reactive.penalty();
    Supplier<Work> work = () -> optimizer.workForStep(estimate.grid(), 1);
    boolean mwDone =
        active.solve(
            lever -> nuP / settings.get(Setting.K) * lever.price(),
            optimizer.solvers(),
            work.get());
    boolean voltageDone = reactive.solve(lever -> nuV, optimizer.solvers(), work.get());
    List<Shift> shifts =
        Stream.concat(active.shifts().stream(), reactive.shifts().stream()).toList();
    Set<Integer> binding =
        Stream.concat(active.binding(), reactive.binding())
            .collect(Collectors.toCollection(HashSet::new));
    assessment.alarms().forEach(limit -> binding.remove(limit.id()));
    return new Plan(
        assessment,
        shifts,
        new Plan.Outlook(
            extrapolateClearS(assessment, Shift.toStep(shifts)),
            Map.of(),
            assessment.watched().stream()
                .filter(limit -> binding.contains(limit.id()))
                .map(Limit.class::cast)
                .toList(),
            Stream.concat(active.restraints(), reactive.restraints()).toList(),
            mwDone && voltageDone ? Cycle.Planning.COMPLETE : Cycle.Planning.CUT_SHORT));
  }

  /** Splits the rating as P̄ = S̄·|P|/|S| and Q̄ = S̄·|Q|/|S|; evenly if nothing flows. */
  private void addFlowTerms(
      Estimate estimate,
      int end,
      double stiffness,
      PenaltyProgram active,
      PenaltyProgram reactive) {

    Grid grid = estimate.grid();

    double ratingMva =
        grid.ratingMva(end / 2)
            * (grid.isRatedByCurrent(end / 2) ? estimate.voltagePu(grid.busOfEnd(end)) : 1);
    double flowMva =
        Math.sqrt(
            estimate.flowMw(end) * estimate.flowMw(end)
                + estimate.flowMvar(end) * estimate.flowMvar(end));
    for (PenaltyProgram program : List.of(active, reactive)) {
      double flow = program == active ? estimate.flowMw(end) : estimate.flowMvar(end);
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

  private void addVoltageTerms(WatchedLimit limit, Range band, PenaltyProgram reactive) {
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
