package io.gridloop.grid.cases;

import com.powsybl.iidm.network.CurrentLimits;
import com.powsybl.iidm.network.LoadingLimits;
import com.powsybl.iidm.network.PhaseTapChanger;
import com.powsybl.iidm.network.RatioTapChanger;
import com.powsybl.iidm.network.TapChangerStep;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Rating;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** The electrical model and the rating of an IIDM branch, in Gridloop's terms. */
final class IidmBranches {
  static final double BASE_MVA = 100;

  /** A smaller impedance would make the equations ill-conditioned. */
  static final double MIN_IMPEDANCE_PU = 1e-6;

  private static final int MAX_TEMPORARY_LIMITS = 16;

  private IidmBranches() {}

  /**
   * In ohms and siemens, behind an ideal transformer that multiplies side 1 by ratio·exp(j·angle).
   */
  record Ohms(
      double r,
      double x,
      double g1,
      double b1,
      double g2,
      double b2,
      double ratio,
      double angleDeg) {
    /** With the tap changers at their present steps. */
    Ohms tapped(@Nullable RatioTapChanger ratioChanger, @Nullable PhaseTapChanger phaseChanger) {
      Ohms tapped = ratioChanger == null ? this : stepped(ratioChanger.getCurrentStep(), 0);
      return phaseChanger == null
          ? tapped
          : tapped.stepped(phaseChanger.getCurrentStep(), phaseChanger.getCurrentStep().getAlpha());
    }

    private Ohms stepped(TapChangerStep<?> step, double alphaDeg) {
      return new Ohms(
          r * (1 + step.getR() / 100),
          x * (1 + step.getX() / 100),
          g1 * (1 + step.getG() / 100),
          b1 * (1 + step.getB() / 100),
          g2,
          b2,
          ratio * step.getRho(),
          angleDeg + alphaDeg);
    }

    boolean isShort(double toKv) {
      return Math.hypot(r, x) * BASE_MVA / (toKv * toKv) < MIN_IMPEDANCE_PU;
    }

    PiSection perUnit(double fromKv, double toKv) {
      double base = toKv * toKv / BASE_MVA;
      return new PiSection(
          isShort(toKv) ? 0 : r / base,
          isShort(toKv) ? MIN_IMPEDANCE_PU : x / base,
          g1 * base,
          b1 * base,
          g2 * base,
          b2 * base,
          toKv / (ratio * fromKv),
          0 - angleDeg);
    }
  }

  /** One side's limits, and that side's nominal voltage. */
  record Side(
      Optional<? extends LoadingLimits> current,
      Optional<? extends LoadingLimits> apparent,
      double kv) {}

  /** The tightest permanent limit of any side, with that side's temporary limits. */
  static Rating rating(double fromKv, Side... sides) {
    return Arrays.stream(sides)
        .flatMap(
            side ->
                Stream.concat(side.current().stream(), side.apparent().stream())
                    .filter(
                        limits ->
                            limits.getPermanentLimit() > 0 && limits.getPermanentLimit() < 1e9)
                    .map(limits -> convert(limits, side.kv() / fromKv)))
        .min(
            Comparator.comparingDouble(
                rating ->
                    rating.limit()
                        * (rating.unit() == Rating.Unit.MVA ? 1 : Math.sqrt(3) * fromKv / 1000)))
        .orElse(Rating.NONE);
  }

  private static Rating convert(LoadingLimits limits, double kvRatio) {
    double scale = limits instanceof CurrentLimits ? kvRatio : 1;
    double permanent = scale * limits.getPermanentLimit();
    return new Rating(
        permanent,
        limits instanceof CurrentLimits ? Rating.Unit.AMPERE : Rating.Unit.MVA,
        limits.getTemporaryLimits().stream()
            .map(
                limit ->
                    new Rating.Temporary(
                        scale * Math.min(limit.getValue(), 1e12), limit.getAcceptableDuration()))
            .filter(step -> step.limit() > permanent)
            .limit(MAX_TEMPORARY_LIMITS)
            .toList());
  }

  /** The admittance, in MW and MVAr drawn at 1 pu, of a branch whose other end is open. */
  static Complex openEnded(PiSection pi, boolean fromIsConnected) {
    Complex from = new Complex(pi.fromConductance(), pi.fromSusceptance());
    Complex to = new Complex(pi.toConductance(), pi.toSusceptance());
    Complex far = fromIsConnected ? to : from;
    Complex seen =
        (fromIsConnected ? from : to)
            .add(far.divide(far.multiply(new Complex(pi.resistance(), pi.reactance())).add(1)));
    return seen.multiply(BASE_MVA / (fromIsConnected ? pi.tapRatio() * pi.tapRatio() : 1));
  }
}
