package io.gridloop.control;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Element;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds switchings that the changelog has not reported: a closed branch that carries nothing at
 * all, an open one that carries power, and likewise units. A status reading decides where there is
 * one and the flows do not contradict it.
 */
final class SwitchCheck {
  private static final double ZERO_MVA = 0.001;
  private static final double CARRYING_MVA = 1;
  private static final double DEAD_PU = 0.3;

  /** The grid as the readings show it, and how that differs from the changelog. */
  record Finding(Grid grid, List<Flag> flags) {}

  private record Evidence(Grid grid, List<Element> switched, BitSet deadBuses) {}

  private @Nullable Evidence lastEvidence;
  private @Nullable Finding lastFinding;

  /** Equal evidence gives the same grid object, so that what is derived from it can be kept. */
  Finding check(Frame frame) {
    Evidence evidence = gather(frame);
    if (lastFinding == null || !evidence.equals(lastEvidence)) {
      lastEvidence = evidence;
      lastFinding = weigh(evidence);
    }
    return lastFinding;
  }

  private static Evidence gather(Frame frame) {
    Grid grid = frame.grid;
    List<Element> switched = new ArrayList<>();
    for (int b = 0; b < grid.branches().size(); b++) {
      Branch branch = grid.branches().get(b);
      if (looksClosed(frame, b, branch.inService()) != branch.inService()) {
        switched.add(branch.withInService(!branch.inService()));
      }
    }
    for (int g = 0; g < grid.generators().size(); g++) {
      Generator unit = grid.generators().get(g);
      if (looksRunning(frame, g, unit) != unit.inService()) {
        switched.add(unit.withInService(!unit.inService()));
      }
    }
    BitSet dead = new BitSet();
    for (int bus = 0; !switched.isEmpty() && bus < grid.buses().size(); bus++) {
      dead.set(bus, frame.value[frame.points.voltage(bus)] < DEAD_PU);
    }
    return new Evidence(grid, switched, dead);
  }

  private static boolean looksClosed(Frame frame, int branch, boolean logged) {
    double from = magnitude(frame, frame.points.flowMw(2 * branch));
    double to = magnitude(frame, frame.points.flowMw(2 * branch + 1));
    double status = frame.value[frame.points.branchStatus(branch)];
    if (from > CARRYING_MVA && to > CARRYING_MVA) {
      return true;
    }
    if (!Double.isNaN(status)) {
      return status == 1 && logged;
    }
    return logged && !(from < ZERO_MVA && to < ZERO_MVA);
  }

  /** No output at all marks a stop only where a running unit could not sit at exactly zero. */
  private static boolean looksRunning(Frame frame, int g, Generator unit) {
    double status = frame.value[frame.points.unitStatus(g)];
    double output = magnitude(frame, frame.points.outputMw(g));
    if (!Double.isNaN(status)) {
      return status == 1;
    }
    if (!unit.inService()) {
      return Math.abs(frame.value[frame.points.outputMw(g)]) > CARRYING_MVA
          && Math.abs(frame.value[frame.points.outputMvar(g)]) > ZERO_MVA;
    }
    boolean mayIdle =
        unit.rangeMw().min() <= 0 && !(unit.hasRegulator() && unit.rangeMvar().excess(0) < 0);
    return mayIdle || !(output < ZERO_MVA);
  }

  /** Of a MW point and the MVAr point after it; NaN if either is missing. */
  private static double magnitude(Frame frame, int mwPoint) {
    return Math.abs(frame.value[mwPoint]) + Math.abs(frame.value[mwPoint + 1]);
  }

  /** An idle branch is still closed if it is all that can be keeping a bus alive. */
  private static Finding weigh(Evidence evidence) {
    Grid logged = evidence.grid();
    if (evidence.switched().isEmpty()) {
      return new Finding(logged, List.of());
    }
    Grid all = logged.with(evidence.switched());
    IntPredicate aliveButCutOff = bus -> !all.isEnergized(bus) && !evidence.deadBuses().get(bus);
    List<Element> believed = new ArrayList<>();
    List<Flag> flags = new ArrayList<>();
    for (Element element : evidence.switched()) {
      if (element instanceof Branch branch
          && !branch.inService()
          && (aliveButCutOff.test(logged.ordinalOf(branch.fromBus()))
              || aliveButCutOff.test(logged.ordinalOf(branch.toBus())))) {
        continue;
      }
      believed.add(element);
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
    return new Finding(believed.isEmpty() ? logged : logged.with(believed), flags);
  }
}
