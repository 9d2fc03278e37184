package io.gridloop.grid.cases.psse;

import io.gridloop.grid.InputException;
import java.util.function.DoublePredicate;
import org.apache.commons.math3.complex.Complex;

/**
 * The equivalent circuit of an induction machine with up to two cages, in per unit of its own base.
 */
final class InductionMachine {
  private static final double SLIP_STEP = 0.001;
  private static final int HALVINGS = 40;

  private final double voltagePu;
  private final Complex armature;
  private final Complex magnetizing;
  private final Complex firstCage;
  private final Complex secondCage;
  private final double commonReactance;

  /** What the record leaves out is that of an ordinary motor with one cage. */
  InductionMachine(Row row, double voltagePu) {
    this.voltagePu = voltagePu;
    armature = new Complex(row.number("ra", 0), row.number("xa", 0.1));
    magnetizing = new Complex(0, row.number("xm", 2.5));
    firstCage = new Complex(cage(row.number("r1", 0), 0.01), cage(row.number("x1", 0), 0.1));
    secondCage = new Complex(cage(row.number("r2", 0), 1e9), cage(row.number("x2", 0), 1e9));
    commonReactance = row.number("x3", 0);
  }

  /** The format marks a cage that is not there by 0 or 999. */
  private static double cage(double given, double fallback) {
    return given > 0 && given < 999 ? given : fallback;
  }

  /**
   * What it draws at the least slip that gives the power. That is negative for a generator.
   *
   * @param mechanical whether the power is that at the shaft, not at the terminals
   */
  Complex drawn(double power, boolean mechanical) {
    double sign = power < 0 ? -1 : 1;
    DoublePredicate reaches =
        slip ->
            sign * (mechanical ? shaft(sign * slip) : at(sign * slip).getReal()) >= sign * power;
    double high = SLIP_STEP;
    while (!reaches.test(high)) {
      high += SLIP_STEP;
      if (high > 1) {
        throw new InputException("the machine stalls before it reaches PSET");
      }
    }
    double low = high - SLIP_STEP;
    for (int i = 0; i < HALVINGS; i++) {
      double middle = (low + high) / 2;
      if (reaches.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return at(sign * high);
  }

  private Complex at(double slip) {
    Complex cages =
        parallel(
            new Complex(firstCage.getReal() / slip, firstCage.getImaginary()),
            new Complex(secondCage.getReal() / slip, secondCage.getImaginary()));
    Complex whole = armature.add(parallel(magnetizing, cages.add(new Complex(0, commonReactance))));
    return whole.reciprocal().conjugate().multiply(voltagePu * voltagePu);
  }

  private double shaft(double slip) {
    Complex power = at(slip);
    return (power.getReal() - armature.getReal() * Math.pow(power.abs() / voltagePu, 2))
        * (1 - slip);
  }

  private static Complex parallel(Complex one, Complex other) {
    return one.multiply(other).divide(one.add(other));
  }
}
