package io.gridloop.control.internal.estimation;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.internal.meters.Noise;
import io.gridloop.control.internal.meters.Resolution;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.equations.Admittances;
import java.util.List;

/** Estimates that believe every reading, and whose precision a test chooses. */
public final class Estimates {
  private Estimates() {}

  public static Noise noise(double flow, double voltagePu, double blurMva, double blurPu) {
    return new Noise(flow, voltagePu, blurMva, blurPu, new Resolution(0, 0), 100);
  }

  public static Estimate of(Frame frame, Noise noise, Precision.Story... stories) {
    Precision precision = new Precision(noise, null);
    List.of(stories).forEach(precision::add);
    return new Estimate(frame, frame.grid(), new Admittances(frame.grid()), precision, List.of());
  }

  public static Estimate flagged(Frame frame, List<Flag> flags) {
    return new Estimate(
        frame,
        frame.grid(),
        new Admittances(frame.grid()),
        new Precision(noise(0, 0, 0, 0), null),
        flags);
  }
}
