package io.gridloop.control.internal.estimation;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.internal.fit.Readings;
import io.gridloop.control.internal.meters.Resolution;
import io.gridloop.control.internal.meters.Suspect;
import io.gridloop.control.internal.meters.Suspects;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Element;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds switchings that the changelog has not reported: a closed branch that carries nothing at
 * all, an open one that carries power, and likewise units. A status reading decides where there is
 * one and the flows do not contradict it. A breaker's position simply decides.
 */
final class SwitchCheck {

  /**
   * An open branch reads exactly nothing, and no meter's error makes an open one carry a whole MVA.
   */
  private static final double ZERO_MVA = 0.001;

  private static final double CARRYING_MVA = 1;

  /** The grid as the readings show it, and how that differs from the changelog. */
  record Finding(Grid grid, List<Flag> flags) {}

  private record Evidence(Grid grid, List<Element> switched, BitSet deadBuses, BitSet fedBuses) {}

  private @Nullable Evidence lastEvidence;
  private @Nullable Finding lastFinding;

  /** Equal evidence gives the same grid object, so that what is derived from it can be kept. */
  Finding check(Frame frame, Suspects suspects, Resolution resolution) {
    Evidence evidence = gather(frame, suspects, resolution.mva());
    if (lastFinding == null || !evidence.equals(lastEvidence)) {
      lastEvidence = evidence;
      lastFinding = weigh(evidence);
    }
    return lastFinding;
  }

  /**
   * A reading that is just what it was before its element was switched out, while the grid has
   * moved, is frozen. It must not overrule the changelog.
   */
  static void doubtReadingsThatMissedASwitching(Frame frame, Suspects suspects) {
    Grid grid = frame.grid();
    IntPredicate still = point -> frame.reported(point) == frame.earlier(point);
    for (int ordinal : frame.switchedLately()) {
      int branch = ordinal - grid.buses().size();
      int unit = branch - grid.branches().size();
      if (branch >= 0
          && !grid.element(ordinal).inService()
          && IntStream.range(0, grid.branches().size())
                  .map(b -> frame.points().flowMw(2 * b))
                  .filter(
                      point ->
                          Math.abs(frame.reported(point) - frame.earlier(point)) > CARRYING_MVA)
                  .count()
              > 1) {
        int first = unit < 0 ? frame.points().flowMw(2 * branch) : frame.points().outputMw(unit);
        IntStream.range(first, first + (unit < 0 ? 4 : 2))
            .filter(point -> still.test(point) && Math.abs(frame.reported(point)) > ZERO_MVA)
            .forEach(
                point ->
                    suspects.convict(
                        point, Suspect.leftOut(Flag.Cause.FROZEN, CARRYING_MVA, frame.nowMs())));
      }
    }
  }

  private static Evidence gather(Frame frame, Suspects suspects, double resolutionMva) {
    Grid grid = frame.grid();
    List<Element> switched = new ArrayList<>();
    for (int b = 0; b < grid.branches().size(); b++) {
      Branch branch = grid.branches().get(b);
      if (looksClosed(frame, b, suspects, resolutionMva) != branch.inService()) {
        switched.add(branch.withInService(!branch.inService()));
      }
    }
    for (int g = 0; g < grid.generators().size(); g++) {
      Generator unit = grid.generators().get(g);
      if (looksRunning(frame, g, suspects, resolutionMva) != unit.inService()) {
        switched.add(unit.withInService(!unit.inService()));
      }
    }
    BitSet dead = new BitSet();
    BitSet fed = new BitSet();
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      int voltage = frame.points().voltage(bus);
      if (!switched.isEmpty() || !grid.isEnergized(bus)) {
        dead.set(bus, frame.reported(voltage) < Frame.MIN_VOLTAGE_PU);
        fed.set(
            bus,
            frame.reported(voltage) > Frame.MIN_VOLTAGE_PU
                && frame.measuredMs(voltage) >= frame.window().startMs());
      }
    }
    return new Evidence(grid, switched, dead, fed);
  }

  private static boolean looksClosed(
      Frame frame, int branch, Suspects suspects, double resolutionMva) {
    Branch model = frame.grid().branches().get(branch);
    boolean logged = model.inService();
    double status = frame.reported(frame.points().branchStatus(branch));
    if (model.isBreaker()) {
      return Double.isNaN(status) ? logged : status == 1;
    }
    int from = frame.points().flowMw(2 * branch);
    int to = frame.points().flowMw(2 * branch + 1);
    boolean believed = !suspects.isLeftOut(from) && !suspects.isLeftOut(to);
    if (believed && magnitude(frame, from) > CARRYING_MVA && magnitude(frame, to) > CARRYING_MVA) {
      return true;
    }
    if (!Double.isNaN(status)) {
      return status == 1 && logged;
    }
    // Coarse meters show a small flow as none, so there it takes the fit to tell.
    boolean telling = resolutionMva == 0 || suspects.isLeftOut(frame.points().branchStatus(branch));
    return logged && !(telling && believed && Readings.isIdle(frame, branch));
  }

  /** No output at all marks a stop only where a running unit could not sit at exactly zero. */
  private static boolean looksRunning(Frame frame, int g, Suspects suspects, double resolutionMva) {
    Grid grid = frame.grid();
    Generator unit = grid.generators().get(g);
    double status = frame.reported(frame.points().unitStatus(g));
    double output = magnitude(frame, frame.points().outputMw(g));
    if (!unit.inService() && suspects.isLeftOut(frame.points().outputMw(g))) {
      return false;
    }
    if (!Double.isNaN(status)) {
      return status == 1;
    }
    if (!unit.inService()) {
      return Math.abs(frame.reported(frame.points().outputMw(g))) > CARRYING_MVA
          && Math.abs(frame.reported(frame.points().outputMvar(g))) > ZERO_MVA;
    }
    if (suspects.isLeftOut(frame.points().unitStatus(g)) && !(output > ZERO_MVA)) {
      return false;
    }
    double voltagePu = frame.reported(frame.points().voltage(grid.busOfGenerator(g)));
    if (voltagePu < Frame.MIN_VOLTAGE_PU) {
      // A unit that the changelog has already cut off needs no flag.
      return !grid.isRunning(g) || !(output < ZERO_MVA);
    }
    // Alone in an island, a unit has nothing to supply.
    boolean mayIdle =
        (grid.isReference(grid.busOfGenerator(g)) && grid.islandOf(grid.busOfGenerator(g)) > 0)
            || (unit.rangeMw().min() <= resolutionMva
                && !(resolutionMva == 0 && unit.hasRegulator() && unit.rangeMvar().excess(0) < 0));
    return mayIdle || !(output < ZERO_MVA);
  }

  /** Of a MW point and the MVAr point after it; NaN if either is missing. */
  private static double magnitude(Frame frame, int mwPoint) {
    return Math.abs(frame.reported(mwPoint)) + Math.abs(frame.reported(mwPoint + 1));
  }

  private static Finding weigh(Evidence evidence) {
    Grid logged = evidence.grid();
    List<Element> believed = evidence.switched().isEmpty() ? List.of() : believable(evidence);
    List<Flag> flags = new ArrayList<>();
    for (Element element : believed) {
      // A position is how a breaker's switching is reported, so it is no cause for suspicion.
      if (!(element instanceof Branch branch && branch.isBreaker())) {
        flags.add(
            element.inService()
                ? new Flag(
                    element.id(),
                    Flag.Kind.SUSPECTED_CLOSED,
                    "the readings show it in service, but the changelog does not")
                : new Flag(
                    element.id(),
                    Flag.Kind.SUSPECTED_OPEN,
                    "the readings show it out of service, but the changelog does not"));
      }
    }
    return withUnknownSources(
        believed.isEmpty() ? logged : logged.with(believed), evidence.fedBuses(), flags);
  }

  /** An idle branch is still closed if it is all that can be keeping a bus alive. */
  private static List<Element> believable(Evidence evidence) {
    Grid all = evidence.grid().with(evidence.switched());
    IntPredicate aliveButCutOff = bus -> !all.isEnergized(bus) && !evidence.deadBuses().get(bus);
    return evidence.switched().stream()
        .filter(
            element ->
                !(element instanceof Branch branch
                    && !branch.isBreaker()
                    && !branch.inService()
                    && (aliveButCutOff.test(all.ordinalOf(branch.fromBus()))
                        || aliveButCutOff.test(all.ordinalOf(branch.toBus())))))
        .toList();
  }

  /**
   * A bus that should be dead, but has a voltage, is fed somehow. Its limits still need watching.
   */
  private static Finding withUnknownSources(Grid grid, BitSet fed, List<Flag> flags) {
    List<Bus> sources =
        fed.stream()
            .filter(bus -> !grid.isEnergized(bus))
            .mapToObj(grid.buses()::get)
            .filter(Bus::inService)
            .map(bus -> bus.withReference(true))
            .toList();
    if (sources.isEmpty()) {
      return new Finding(grid, flags);
    }
    Grid supplied = grid.with(sources);
    Arrays.stream(supplied.references())
        .filter(bus -> !grid.isEnergized(bus))
        .forEach(
            bus ->
                flags.add(
                    new Flag(
                        grid.buses().get(bus).id(),
                        Flag.Kind.SUSPECTED_CLOSED,
                        "it has a voltage, but the changelog shows no source for it")));
    return new Finding(supplied, flags);
  }
}
