package io.gridloop.grid.equations;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Devices;
import io.gridloop.grid.Grid;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What moving each device by 1 does before any voltage or angle has changed: to the flows of its
 * branch, and to what is drawn at its buses. Only those that are offered have terms.
 */
final class DeviceTerms {
  /** A change of MW and MVAr for the device whose entry in a vector is at {@code place}. */
  record Term(int place, int at, double mw, double mvar) {}

  /** By branch end. */
  final Map<Integer, List<Term>> flows = new HashMap<>();

  /** By hub, without the flows. */
  final Map<Integer, List<Term>> draws = new HashMap<>();

  /** Both together, by hub, where the bus has such a balance among the equations. */
  private final List<Term> mismatches = new ArrayList<>();

  private final BitSet hasFlow = new BitSet();

  /** The derivatives of an end's MW and MVAr. */
  interface Derivatives {
    Term byRatio(int place, int end, double size);

    Term byShift(int place, int end, double sizeRad);
  }

  void update(
      Grid grid, int firstPlace, double[] voltagePu, Derivatives of, IntPredicate balancesMvar) {
    flows.clear();
    draws.clear();
    mismatches.clear();
    hasFlow.clear();
    Devices devices = grid.devices();
    for (int d = 0; d < devices.size(); d++) {
      if (devices.get(d).terms().controllable() && devices.isLive(grid, d)) {
        for (Term term : terms(grid, d, firstPlace + d, voltagePu, of)) {
          boolean isFlow = devices.branchOf(d) >= 0;
          (isFlow ? flows : draws).computeIfAbsent(term.at(), at -> new ArrayList<>()).add(term);
          if (isFlow) {
            hasFlow.set(term.at());
          }
          int bus = isFlow ? grid.busOfEnd(term.at()) : term.at();
          mismatches.add(
              new Term(
                  term.place(),
                  bus,
                  grid.isReference(bus) ? 0 : term.mw(),
                  balancesMvar.test(bus) ? term.mvar() : 0));
        }
      }
    }
  }

  private static List<Term> terms(Grid grid, int d, int place, double[] voltagePu, Derivatives of) {
    Devices devices = grid.devices();
    double size = devices.get(d).stepSize();
    int hub = grid.hubOf(devices.busOf(d));
    int end = 2 * devices.branchOf(d);
    Bus bus = grid.buses().get(devices.busOf(d));
    return switch (devices.get(d).kind()) {
      case BATTERY -> List.of(new Term(place, hub, -1, 0));
      case HVDC ->
          List.of(
              new Term(place, hub, 1, 0), new Term(place, grid.hubOf(devices.toBusOf(d)), -1, 0));
      case SHUNT -> List.of(new Term(place, hub, 0, -size * voltagePu[hub] * voltagePu[hub]));
      case SHEDDABLE_LOAD ->
          List.of(
              new Term(
                  place, hub, -size, bus.loadMw() > 0 ? -size * bus.loadMvar() / bus.loadMw() : 0));
      case TAP_CHANGER -> List.of(of.byRatio(place, end, size), of.byRatio(place, end + 1, size));
      case PHASE_SHIFTER ->
          List.of(
              of.byShift(place, end, Math.toRadians(size)),
              of.byShift(place, end + 1, Math.toRadians(size)));
    };
  }

  /** Quick for the many ends that have none. */
  boolean actsOn(int end) {
    return hasFlow.get(end);
  }

  static double change(
      @Nullable List<Term> terms, double mwWeight, double mvarWeight, double[] state) {
    double sum = 0;
    for (int i = 0; terms != null && i < terms.size(); i++) {
      Term term = terms.get(i);
      sum += (mwWeight * term.mw() + mvarWeight * term.mvar()) * state[term.place()];
    }
    return sum;
  }

  static void addGradient(
      @Nullable List<Term> terms, double mwWeight, double mvarWeight, double[] gradient) {
    for (int i = 0; terms != null && i < terms.size(); i++) {
      Term term = terms.get(i);
      gradient[term.place()] += mwWeight * term.mw() + mvarWeight * term.mvar();
    }
  }

  /** Turns the devices' moves into the injections that stand for them. */
  void inject(double[] inputs) {
    for (Term term : mismatches) {
      inputs[2 * term.at()] -= term.mw() * inputs[term.place()];
      inputs[2 * term.at() + 1] -= term.mvar() * inputs[term.place()];
    }
  }

  /** The transpose of {@link #inject}. */
  void gather(double[] gradient) {
    for (Term term : mismatches) {
      gradient[term.place()] -=
          term.mw() * gradient[2 * term.at()] + term.mvar() * gradient[2 * term.at() + 1];
    }
  }
}
