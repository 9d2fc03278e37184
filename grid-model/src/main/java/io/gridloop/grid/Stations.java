package io.gridloop.grid;

import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** What stands at each hub, summed over the buses that it joins. */
final class Stations {
  final double[] shuntMw;
  final double[] shuntMvar;
  final VoltageDependence[] dependence;
  final Range[] voltageLimitsPu;

  Stations(Wiring wiring, double baseMva, List<Bus> buses, List<Branch> branches) {
    shuntMw = new double[buses.size()];
    shuntMvar = new double[buses.size()];
    dependence = new VoltageDependence[buses.size()];
    voltageLimitsPu = new Range[buses.size()];
    for (int i = 0; i < buses.size(); i++) {
      Bus bus = buses.get(i);
      int hub = wiring.hubOf[i];
      shuntMw[hub] += bus.shuntMw();
      shuntMvar[hub] += bus.shuntMvar();
      dependence[i] = hub == i ? bus.dependence() : VoltageDependence.NONE;
      voltageLimitsPu[i] = bus.voltageLimitsPu();
      if (hub != i) {
        dependence[hub] = dependence[hub].plus(bus.dependence());
        Range own = bus.voltageLimitsPu();
        voltageLimitsPu[hub] =
            new Range(voltageLimitsPu[hub].clamp(own.min()), voltageLimitsPu[hub].clamp(own.max()));
      }
    }
    for (int b = 0; b < branches.size(); b++) {
      Branch branch = branches.get(b);
      boolean atFrom = branch.kind() == Branch.Kind.OPEN_AT_TO_END;
      if (!branch.inService() && (atFrom || branch.kind() == Branch.Kind.OPEN_AT_FROM_END)) {
        Complex charging = openEnded(branch.section(), atFrom).multiply(baseMva);
        int hub = wiring.busOfEnd[atFrom ? 2 * b : 2 * b + 1];
        shuntMw[hub] += charging.getReal();
        shuntMvar[hub] += charging.getImaginary();
      }
    }
  }

  /** The per-unit admittance of a branch whose other end is open. */
  private static Complex openEnded(PiSection pi, boolean fromIsConnected) {
    Complex from = new Complex(pi.fromConductance(), pi.fromSusceptance());
    Complex to = new Complex(pi.toConductance(), pi.toSusceptance());
    Complex far = fromIsConnected ? to : from;
    Complex seen =
        (fromIsConnected ? from : to)
            .add(far.divide(far.multiply(new Complex(pi.resistance(), pi.reactance())).add(1)));
    return fromIsConnected ? seen.divide(pi.tapRatio() * pi.tapRatio()) : seen;
  }
}
