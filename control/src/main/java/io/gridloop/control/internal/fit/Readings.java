package io.gridloop.control.internal.fit;

import io.gridloop.control.Cycle.Flag.Cause;
import io.gridloop.control.internal.meters.Suspect;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import java.math.BigDecimal;
import java.math.MathContext;

/** Questions about single readings. */
public final class Readings {
  private static final double ZERO_MVA = 0.001;

  private Readings() {}

  /** Whether a branch shows neither MW nor MVAr, at every end that is metered. */
  public static boolean isIdle(Frame frame, int branch) {
    double from = magnitude(frame, 2 * branch);
    double to = magnitude(frame, 2 * branch + 1);
    return (from < ZERO_MVA || to < ZERO_MVA) && !(from >= ZERO_MVA || to >= ZERO_MVA);
  }

  /** The same for a branch or a unit, by ordinal. */
  static boolean showsNothing(Frame frame, int ordinal) {
    int branch = ordinal - frame.grid().buses().size();
    int unit = branch - frame.grid().branches().size();
    return unit < 0 ? isIdle(frame, branch) : frame.reported(frame.points().outputMw(unit)) == 0;
  }

  private static double magnitude(Frame frame, int end) {
    return Math.abs(frame.reported(frame.points().flowMw(end)))
        + Math.abs(frame.reported(frame.points().flowMvar(end)));
  }

  /** Whether a unit's MW is far outside its range, and would be inside with the other sign. */
  public static boolean looksNegated(Frame frame, Grid grid, int unit) {
    double mw = frame.value(frame.points().outputMw(unit));
    Range range = grid.generators().get(unit).rangeMw();
    return Hypotheses.isFarOutside(range, mw)
        && !Hypotheses.isFarOutside(range, -mw)
        && grid.isRunning(unit)
        && !grid.isReference(grid.busOfGenerator(unit));
  }

  /** Whether a unit's MW is far above its range. One that is starting may well be below. */
  public static boolean isFarAboveRange(Frame frame, Grid grid, int unit) {
    double mw = frame.value(frame.points().outputMw(unit));
    return mw > 0
        && mw > grid.generators().get(unit).rangeMw().max()
        && Hypotheses.isFarOutside(grid.generators().get(unit).rangeMw(), mw);
  }

  /** The suspicion that a reading needs this factor, on top of any that it has been given. */
  static Suspect scaled(Scan scan, int point, double factor) {
    Suspect earlier = scan.suspects().get(point);
    double total =
        new BigDecimal(factor * (earlier == null ? 1 : earlier.factor()), new MathContext(6))
            .doubleValue();
    return Suspect.corrected(total == -1 ? Cause.SIGN : Cause.SCALE, total, scan.momentMs());
  }
}
