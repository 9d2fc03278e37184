package io.gridloop.control.internal.estimation;

import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Puts the taps, phase shifters and shunts of a grid where their readings last had them. */
final class Positions {
  private @Nullable Grid model;
  private double[] positions = {};
  private @Nullable Grid positioned;

  /** Equal positions give the same grid object, so that what is derived from it can be kept. */
  Grid apply(Grid grid, Frame frame) {
    double[] next = new double[grid.devices().size()];
    for (int d = 0; d < next.length; d++) {
      Device device = grid.devices().get(d);
      int point = frame.points().position(d);
      next[d] =
          device.kind().isStepped()
              ? device
                  .range()
                  .clamp(Math.rint(frame.has(point) ? frame.value(point) : frame.earlier(point)))
              : 0;
    }
    if (positioned == null || grid != model || !Arrays.equals(next, positions)) {
      model = grid;
      positions = next;
      positioned = grid.devices().positioned(grid, next);
    }
    return positioned;
  }
}
