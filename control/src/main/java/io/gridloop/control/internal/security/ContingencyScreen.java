package io.gridloop.control.internal.security;

import io.gridloop.control.Security.Breach;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.sensitivity.OutageFactors;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Screens outages from one estimate: a branch linearly, and by {@link PostOutageFlow} if that shows
 * anything near a limit; a unit or a group always by the latter.
 */
final class ContingencyScreen {
  /** A smaller change, as a share of a rating or in pu, is not the outage's doing. */
  private static final double CAUSED = 0.005;

  private static final double CAUSED_PU = 0.001;

  /** How far a linear change of a flow, and of a voltage, may be off, as a share of itself. */
  private static final double FLOW_ERROR = 0.3;

  private static final double VOLTAGE_ERROR = 0.6;

  /** Past these, a linear state is not trusted at all. */
  private static final double MAX_ANGLE_RAD = 0.3;

  private static final double MAX_VOLTAGE_PU = 0.04;
  private static final double MAX_PAST_RANGE_MVAR = 5;

  /** To secure the grid, flows from this share of their limits on are followed. */
  private static final double NEAR = 0.92;

  /**
   * What an outage does.
   *
   * @param after the state, if it was solved in full
   * @param caused the limits of that state which the outage breaks
   */
  record Result(
      Contingency outage,
      boolean solved,
      double lostLoadMw,
      List<Breach> breaches,
      Optional<Estimate> after,
      List<WatchedLimit> caused,
      List<OutageFactors> flows) {}

  private final Estimate estimate;
  private final Grid grid;
  private final List<WatchedLimit> watched;
  private final AcJacobian jacobian;
  private final Linearization scratch;
  private final boolean securing;
  private final Bridges bridges;
  private final PostOutageFlow flow;
  private final double[] values;

  /** By hub, with that of the buses which are coupled to it. */
  private final double[] modelLoadMw;

  private final Map<Integer, Range> reactiveRanges = new TreeMap<>();

  /** The scratch is another than that of the Jacobian. */
  ContingencyScreen(
      Assessment assessment, AcJacobian jacobian, Linearization scratch, boolean securing) {
    estimate = assessment.estimate();
    grid = estimate.grid();
    watched = assessment.watched();
    this.jacobian = jacobian;
    this.scratch = scratch;
    // A restarted controller would not have those of earlier cycles.
    scratch.forgetPivots();
    this.securing = securing;
    bridges = new Bridges(grid);
    flow = new PostOutageFlow(estimate, scratch);
    values = watched.stream().mapToDouble(WatchedLimit::value).toArray();
    modelLoadMw = new double[grid.buses().size()];
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      modelLoadMw[grid.hubOf(bus)] += grid.buses().get(bus).loadMw();
      Range range = grid.regulatorRangeMvar(bus).orElse(Range.UNLIMITED);
      if (estimate.isRegulating(bus)
          && !grid.isReference(bus)
          && !range.equals(Range.UNLIMITED)
          && !Double.isNaN(estimate.regulatorMvar(bus))) {
        reactiveRanges.put(bus, range.including(estimate.regulatorMvar(bus)));
      }
    }
  }

  /** Empty if all that it holds is out already. */
  Optional<Result> of(Contingency outage) {
    List<Element> live =
        outage.elements().stream()
            .map(grid::element)
            .filter(
                element ->
                    element instanceof Branch
                        ? grid.isLive(grid.positionOf(element))
                        : grid.isRunning(grid.positionOf(element)))
            .toList();
    if (live.size() == 1 && live.get(0) instanceof Branch branch) {
      return Optional.of(ofBranch(outage, grid.positionOf(branch)));
    }
    return live.isEmpty()
        ? Optional.empty()
        : Optional.of(refined(outage, PostOutageGrid.of(grid, outage), Optional.empty()));
  }

  private Result ofBranch(Contingency outage, int branch) {
    int far = bridges.farEnd(branch);
    if (far >= 0
        && (bridges.cutsOffMost(branch)
            || bridges.beyond(branch).anyMatch(bus -> regulatesAcross(branch, bus)))) {
      return refined(outage, PostOutageGrid.of(grid, outage), Optional.empty());
    }
    Optional<double[]> state =
        far < 0
            ? CompensationMethod.state(estimate, jacobian, 2 * branch, 2 * branch + 1)
            : CompensationMethod.state(estimate, jacobian, far ^ 1);
    List<Breach> breaches = new ArrayList<>();
    if (state.isPresent()
        && isTame(branch, state.get())
        && staysClear(branch, state.get(), breaches)) {
      return new Result(
          outage,
          true,
          loadMw(bridges.beyond(branch)),
          breaches,
          Optional.empty(),
          List.of(),
          List.of());
    }
    return refined(
        outage,
        far < 0 ? PostOutageGrid.ofBranch(grid, branch) : PostOutageGrid.of(grid, outage),
        state);
  }

  private boolean regulatesAcross(int branch, int bus) {
    return (grid.regulatedBus(bus) >= 0 && !bridges.isBeyond(branch, grid.regulatedBus(bus)))
        || Arrays.stream(grid.regulatorsOf(bus)).anyMatch(at -> !bridges.isBeyond(branch, at));
  }

  private boolean isTame(int branch, double[] state) {
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      if (Math.abs(state[AcJacobian.voltage(bus)]) > MAX_VOLTAGE_PU
          && !bridges.isBeyond(branch, bus)) {
        return false;
      }
    }
    for (Map.Entry<Integer, Range> regulator : reactiveRanges.entrySet()) {
      int bus = regulator.getKey();
      double mvar = estimate.regulatorMvar(bus) + jacobian.injectionChangeMvar(bus, state);
      for (int end = 2 * branch; end < 2 * branch + 2; end++) {
        mvar -=
            grid.busOfEnd(end) == bus
                ? estimate.flowMvar(end) + jacobian.flowChangeMvar(end, state)
                : 0;
      }
      if (regulator.getValue().excess(mvar) > MAX_PAST_RANGE_MVAR
          && !bridges.isBeyond(branch, bus)) {
        return false;
      }
    }
    return Math.abs(
            state[AcJacobian.angle(grid.busOfEnd(2 * branch))]
                - state[AcJacobian.angle(grid.busOfEnd(2 * branch + 1))])
        < MAX_ANGLE_RAD;
  }

  /** Whether the outage brings nothing near a limit. If so, it adds what is broken without it. */
  private boolean staysClear(int branch, double[] state, List<Breach> breaches) {
    for (int i = 0; i < values.length; i++) {
      WatchedLimit limit = watched.get(i);
      boolean isFlow = limit.branchEnd() >= 0;
      double after = limit.valueAfter(jacobian, state);
      double change = Math.abs(after - values[i]);
      double excess = limit.excessOf(after);
      double doubt =
          isFlow
              ? FLOW_ERROR * change + (securing ? (1 - NEAR) * limit.span() : 0)
              : VOLTAGE_ERROR * change;
      if (excess + doubt > 0
          && !(isFlow && limit.branchEnd() / 2 == branch)
          && !bridges.isBeyond(branch, limit.bus())) {
        if (isCaused(limit, after, values[i])) {
          return false;
        }
        if (excess > 0 && limit.standsForElement()) {
          breaches.add(breach(limit, after, values[i]));
        }
      }
    }
    return true;
  }

  private Result refined(Contingency outage, PostOutageGrid trip, Optional<double[]> guess) {
    double lostLoadMw =
        trip.grid() == grid
            ? 0
            : loadMw(
                IntStream.range(0, grid.buses().size())
                    .filter(bus -> grid.isLiveHub(bus) && !trip.grid().isEnergized(bus)));
    Estimate after = flow.solve(trip, guess).orElse(null);
    if (after == null) {
      return new Result(
          outage, false, lostLoadMw, List.of(), Optional.empty(), List.of(), List.of());
    }
    List<Breach> breaches = new ArrayList<>();
    List<OutageFactors> flows = new ArrayList<>();
    List<WatchedLimit> caused = new ArrayList<>();
    for (WatchedLimit limit : Limits.watched(after)) {
      if (limit.excess() > -(1 - NEAR) * limit.span() || limit.excess() > 0) {
        double before = valueBefore(limit);
        if (limit.excess() > 0 && limit.standsForElement()) {
          breaches.add(breach(limit, limit.value(), before));
        }
        if (limit.excess() > 0 && isCaused(limit, limit.value(), before)) {
          caused.add(limit);
        }
        if (securing
            && limit.branchEnd() >= 0
            && limit.standsForElement()
            && isCaused(limit, limit.value(), before)) {
          // Charging sets the two ends apart, and a plan for one alone would swing between them.
          IntStream.of(limit.branchEnd(), limit.branchEnd() ^ 1)
              .forEach(
                  end ->
                      flows.add(
                          CompensationMethod.factors(
                              end, estimate, trip, after, scratch.at(after))));
        }
      }
    }
    return new Result(outage, true, lostLoadMw, breaches, Optional.of(after), caused, flows);
  }

  private double valueBefore(WatchedLimit limit) {

    return limit.branchEnd() >= 0
        ? estimate.loadingMva(estimate.moreLoadedEnd(limit.branchEnd() / 2))
        : estimate.voltagePu(limit.bus());
  }

  private static boolean isCaused(WatchedLimit limit, double value, double before) {
    return limit.excessOf(value) - limit.excessOf(before)
        > (limit.branchEnd() >= 0 ? CAUSED * limit.span() : CAUSED_PU);
  }

  /** A flow is told in percent of the limit that holds after an outage. */
  private Breach breach(WatchedLimit limit, double value, double before) {
    double scale =
        limit.branchEnd() < 0
            ? 1
            : 100
                * limit.inOwnUnit(1)
                / grid.branches().get(limit.branchEnd() / 2).rating().postOutageLimit();
    return new Breach(
        limit.element(),
        limit.kindOf(value),
        scale * value,
        scale * before,
        isCaused(limit, value, before));
  }

  /** As measured, or else as the model has it. */
  private double loadMw(IntStream hubs) {
    Frame frame = estimate.frame();
    return hubs.mapToDouble(
            hub ->
                frame.has(frame.points().loadMw(hub))
                    ? frame.value(frame.points().loadMw(hub))
                    : modelLoadMw[hub])
        .filter(mw -> mw > 0)
        .sum();
  }
}
