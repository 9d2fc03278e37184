package io.gridloop.control.internal.security;

import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.equations.AcJacobian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * The flow at one branch end after one outage, as a linear function of the flows before it: its own
 * flow, plus shares of those that the outage would take away, plus a constant. So it can be brought
 * up to date without screening the outage again.
 *
 * @param voltagePu afterwards, at that end
 */
record Exposure(int end, double mw, double mvar, double voltagePu, List<Share> shares) {

  /** What the MW and the MVAr at another end add to this one's. */
  record Share(int end, double mwByMw, double mwByMvar, double mvarByMw, double mvarByMvar) {}

  /** The Jacobian is that of the state after the trip. */
  static Exposure of(int end, Estimate before, Trip trip, Estimate after, AcJacobian jacobian) {
    Grid grid = after.grid();
    double[] ofMw = new double[jacobian.size()];
    double[] ofMvar = new double[jacobian.size()];
    jacobian.addFlowGradient(end, 1, 0, ofMw);
    jacobian.addFlowGradient(end, 0, 1, ofMvar);
    jacobian.solveTransposed(List.of(ofMw, ofMvar));
    List<Share> shares = new ArrayList<>();
    ObjDoubleConsumer<Integer> add =
        (source, sign) -> {
          int bus = grid.busOfEnd(source);
          double byMw = grid.isReference(bus) ? 0 : sign;
          double byMvar = sign > 0 && Compensation.takesMvar(after, jacobian, bus) ? sign : 0;
          if (grid.isLiveHub(bus)) {
            shares.add(
                new Share(
                    source,
                    byMw * ofMw[AcJacobian.angle(bus)],
                    byMvar * ofMw[AcJacobian.voltage(bus)],
                    byMw * ofMvar[AcJacobian.angle(bus)],
                    byMvar * ofMvar[AcJacobian.voltage(bus)]));
          }
        };
    trip.branches().stream()
        .flatMap(b -> IntStream.of(2 * b, 2 * b + 1))
        .forEach(source -> add.accept(source, 1));
    // A lost unit takes its moves with it. So does, to be safe, any other on its bus.
    IntStream.range(0, grid == before.grid() ? 0 : grid.generators().size())
        .filter(g -> before.grid().isRunning(g) && !grid.isRunning(g))
        .map(grid::busOfGenerator)
        .distinct()
        .flatMap(bus -> Arrays.stream(grid.endsAt(bus)))
        .forEach(source -> add.accept(source, -1));
    Exposure varying = new Exposure(end, 0, 0, 1, shares);
    OperatingPoint old = before.point();
    return new Exposure(
        end,
        after.point().flowMw[end] - varying.mw(at -> old.flowMw[at], at -> old.flowMvar[at]),
        after.point().flowMvar[end] - varying.mvar(at -> old.flowMw[at], at -> old.flowMvar[at]),
        after.point().voltagePu[grid.busOfEnd(end)],
        shares);
  }

  double mw(IntToDoubleFunction flowMw, IntToDoubleFunction flowMvar) {
    double sum = mw + flowMw.applyAsDouble(end);
    for (Share share : shares) {
      sum +=
          share.mwByMw() * flowMw.applyAsDouble(share.end())
              + share.mwByMvar() * flowMvar.applyAsDouble(share.end());
    }
    return sum;
  }

  double mvar(IntToDoubleFunction flowMw, IntToDoubleFunction flowMvar) {
    double sum = mvar + flowMvar.applyAsDouble(end);
    for (Share share : shares) {
      sum +=
          share.mvarByMw() * flowMw.applyAsDouble(share.end())
              + share.mvarByMvar() * flowMvar.applyAsDouble(share.end());
    }
    return sum;
  }

  void write(StateWriter out) {
    out.putInt(end)
        .putEach(mw, mvar, voltagePu)
        .putAll(
            shares,
            share ->
                out.putInt(share.end())
                    .putEach(
                        share.mwByMw(), share.mwByMvar(), share.mvarByMw(), share.mvarByMvar()));
  }

  static Exposure read(StateReader in) {
    return new Exposure(
        in.getInt(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getAll(
            () ->
                new Share(
                    in.getInt(), in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble())));
  }
}
