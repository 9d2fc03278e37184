package io.gridloop.lab.runs;

import io.gridloop.console.Chart;
import io.gridloop.console.Trace;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.plant.Plant;
import java.util.ArrayList;
import java.util.List;

/** Samples a run's true state for charts. A long run is thinned, so its memory is bounded. */
public final class TraceRecorder implements Simulation.Observer {
  private static final int MAX_SAMPLES = 720;
  private static final int MAX_VALUES = 3_000_000;

  private final Trace.Names names;
  private final int capacity;
  private final List<Trace.Sample> samples = new ArrayList<>();
  private int everyS = 1;
  private double penalizedObjective = Double.NaN;

  public TraceRecorder(Grid grid) {
    names =
        new Trace.Names(
            ids(grid.branches()),
            ids(grid.buses()),
            ids(grid.generators()),
            grid.buses().stream().map(bus -> bus.voltageLimitsPu().min()).toList(),
            grid.buses().stream().map(bus -> bus.voltageLimitsPu().max()).toList());
    capacity =
        Math.max(
            60, Math.min(MAX_SAMPLES, MAX_VALUES / (grid.buses().size() + grid.branches().size())));
  }

  private static List<String> ids(List<? extends Element> elements) {
    return elements.stream().map(Element::id).toList();
  }

  @Override
  public void second(int second, Plant plant, List<Decision> decisions) {
    decisions.forEach(decision -> penalizedObjective = decision.getPenalizedObjective());
    if (samples.size() == capacity) {
      everyS *= 2;
      samples.removeIf(sample -> sample.timeS % everyS != 0);
    }
    if (second % everyS != 0) {
      return;
    }
    Grid grid = plant.grid();
    Trace.Sample sample = new Trace.Sample(second, names);
    for (int b = 0; b < grid.branches().size(); b++) {
      sample.loadingPercent[b] = (float) (100 * (1 + plant.overloadMva(b) / grid.ratingMva(b)));
    }
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      sample.voltagePu[bus] =
          grid.isEnergized(bus) && !plant.isRegulated(bus)
              ? (float) plant.point().voltagePu[bus]
              : Float.NaN;
    }
    for (int g = 0; g < grid.generators().size(); g++) {
      sample.outputMw[g] = grid.isControlled(g) ? (float) plant.outputMw(g) : Float.NaN;
      sample.setPointMw[g] = grid.isControlled(g) ? (float) plant.setPointMw(g) : Float.NaN;
    }
    sample.objective = plant.objective();
    sample.penalizedObjective = penalizedObjective;
    sample.frequencyHz = plant.frequencyHz().orElse(Double.NaN);
    samples.add(sample);
  }

  public List<Chart> charts() {
    return new Trace(names, samples, false).charts();
  }
}
