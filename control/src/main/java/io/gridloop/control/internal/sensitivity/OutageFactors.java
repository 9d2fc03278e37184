package io.gridloop.control.internal.sensitivity;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The flow at one branch end after one outage, as a linear function of the flows before it: its own
 * flow, plus shares of those that the outage would take away, plus a constant. So it can be brought
 * up to date without screening the outage again.
 *
 * @param voltagePu afterwards, at that end
 */
public record OutageFactors(int end, double mw, double mvar, double voltagePu, List<Share> shares) {

  /** What the MW and the MVAr at another end add to this one's. */
  public record Share(
      int end, double mwByMw, double mwByMvar, double mvarByMw, double mvarByMvar) {}

  /** The MW but for the constant, from the flows at each end. */
  public double varyingMw(IntToDoubleFunction flowMw, IntToDoubleFunction flowMvar) {
    double sum = flowMw.applyAsDouble(end);
    for (Share share : shares) {
      sum +=
          share.mwByMw() * flowMw.applyAsDouble(share.end())
              + share.mwByMvar() * flowMvar.applyAsDouble(share.end());
    }
    return sum;
  }

  public double varyingMvar(IntToDoubleFunction flowMw, IntToDoubleFunction flowMvar) {
    double sum = flowMvar.applyAsDouble(end);
    for (Share share : shares) {
      sum +=
          share.mvarByMw() * flowMw.applyAsDouble(share.end())
              + share.mvarByMvar() * flowMvar.applyAsDouble(share.end());
    }
    return sum;
  }
}
