package io.gridloop.control.internal.meters;

import io.gridloop.control.internal.topology.Points;
import io.gridloop.control.internal.windows.Frame;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/**
 * The steps in which the meters show flows and voltages, as the greatest common divisor of their
 * readings. 0 if they are too fine to matter.
 */
public record Resolution(double mva, double pu) {

  /** Finer steps are below the least sigma by which the fit judges a reading. */
  private static final double FINEST_MVA = 0.04;

  private static final double FINEST_PU = 3e-4;

  /** Fewer different values may have a divisor by chance. */
  private static final int MIN_DISTINCT = 8;

  private static final int MAX_SAMPLES = 100;

  public static Resolution of(Frame frame) {
    Points points = frame.points();
    return new Resolution(
        divisor(
            frame.grid().branches().size(), b -> frame.reported(points.flowMw(2 * b)), FINEST_MVA),
        divisor(
            frame.grid().buses().size(), bus -> frame.reported(points.voltage(bus)), FINEST_PU));
  }

  private static double divisor(int count, IntToDoubleFunction valueAt, double finest) {
    Set<Double> distinct = new HashSet<>();
    double divisor = 0;
    for (int i = 0; i < count; i += 1 + count / MAX_SAMPLES) {
      double value = Math.abs(valueAt.applyAsDouble(i));
      if (value > 0 && distinct.add(value)) {
        for (double rest = value; rest > finest / 100; ) {
          double next = Math.abs(Math.IEEEremainder(divisor, rest));
          divisor = rest;
          rest = next;
        }
        if (divisor < finest) {
          return 0;
        }
      }
    }
    return distinct.size() < MIN_DISTINCT ? 0 : divisor;
  }
}
