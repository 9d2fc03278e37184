package io.gridloop.grid.cases.iidm;

import com.powsybl.iidm.network.PhaseTapChanger;
import com.powsybl.iidm.network.RatioTapChanger;
import com.powsybl.iidm.network.TapChangerStep;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.cases.draft.Draft;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * An IIDM branch, in ohms and siemens, behind an ideal transformer that multiplies side 1 by
 * ratio·exp(j·angle).
 */
record Ohms(
    double r, double x, double g1, double b1, double g2, double b2, double ratio, double angleDeg) {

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

  PiSection perUnit(String id, double fromKv, double toKv, Draft draft) {
    double base = toKv * toKv / draft.baseMva();
    Complex z = draft.impedance(id, r / base, x / base);
    return new PiSection(
        z.getReal(),
        z.getImaginary(),
        g1 * base,
        b1 * base,
        g2 * base,
        b2 * base,
        toKv / (ratio * fromKv),
        0 - angleDeg);
  }
}
