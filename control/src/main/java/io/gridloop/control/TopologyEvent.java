package io.gridloop.control;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Device;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import java.util.List;

/** An entry of a grid's topology changelog. Times are epoch milliseconds on the grid's clock. */
public sealed interface TopologyEvent {
  long timeMs();

  /** One of the {@code parts} of a model, counted from 0. The model is their concatenation. */
  record Part(
      long timeMs,
      String modelId,
      int part,
      int parts,
      double baseMva,
      String slackBus,
      List<Bus> buses,
      List<Branch> branches,
      List<Generator> generators,
      List<Device> devices,
      List<Contingency> contingencies)
      implements TopologyEvent {

    /** Without devices, or a list of outages. */
    public Part(
        long timeMs,
        String modelId,
        int part,
        int parts,
        double baseMva,
        String slackBus,
        List<Bus> buses,
        List<Branch> branches,
        List<Generator> generators) {
      this(
          timeMs,
          modelId,
          part,
          parts,
          baseMva,
          slackBus,
          buses,
          branches,
          generators,
          List.of(),
          List.of());
    }

    /** A whole model in one part. */
    public static Part whole(long timeMs, String modelId, Grid grid) {
      return new Part(
          timeMs,
          modelId,
          0,
          1,
          grid.baseMva(),
          grid.buses().get(grid.slack()).id(),
          grid.buses(),
          grid.branches(),
          grid.generators(),
          grid.devices().all(),
          grid.contingencies());
    }
  }

  /** A change to one element of the model. */
  sealed interface Change extends TopologyEvent {
    String element();
  }

  /** A branch opens or closes, or a generator stops or starts. */
  record Switch(long timeMs, String element, boolean inService) implements Change {}

  /** A branch gets another rating. */
  record Rerate(long timeMs, String element, Rating rating) implements Change {}

  /** A generator or a device is given to the controller, or taken from it. */
  record Offer(long timeMs, String element, boolean controllable) implements Change {}
}
