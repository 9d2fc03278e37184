package io.gridloop.simulator.plant;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Element;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.ScheduleFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Takes a plant along a schedule. It starts and stops units, but not one that an event has tripped,
 * nor the slack's first, without which the run would have another reference.
 */
public final class Dispatcher implements AutoCloseable {
  private final Grid grid;
  private final ScheduleFile.Cursor cursor;
  private final List<Element> elements;
  private final int[] positions;
  private final int slackUnit;
  private final Set<String> tripped = new HashSet<>();

  public Dispatcher(ScheduleFile file, Grid grid) {
    this.grid = grid;
    cursor = file.open(grid);
    elements = cursor.elements();
    positions = elements.stream().mapToInt(grid::positionOf).toArray();
    slackUnit =
        Arrays.stream(grid.generatorsAt(grid.hubOf(grid.slack())))
            .filter(grid::isRegulating)
            .findFirst()
            .orElse(-1);
  }

  /** The grid as it is scheduled at second 0. */
  public Grid start() {
    double[] mw = cursor.mwAt(0);
    return grid.with(
        IntStream.range(0, mw.length)
            .<Element>mapToObj(
                i ->
                    elements.get(i) instanceof Bus bus
                        ? bus.withLoad(
                            mw[i], bus.loadMw() == 0 ? bus.loadMvar() : mw[i] * mvarPerMw(bus))
                        : ((Generator) elements.get(i))
                            .withOutputMw(mw[i])
                            .withInService(runs(i, mw[i])))
            .toList());
  }

  private static double mvarPerMw(Bus bus) {
    return bus.loadMw() == 0 ? 0 : bus.loadMvar() / bus.loadMw();
  }

  private boolean runs(int column, double mw) {
    return (mw != 0 || positions[column] == slackUnit)
        && !tripped.contains(elements.get(column).id());
  }

  /** Notes an event. */
  public void switched(Event.Switch event) {
    if (event.inService()) {
      tripped.remove(event.element());
    } else {
      tripped.add(event.element());
    }
  }

  /** Gives the plant this second's schedule, and returns the starts and stops that are due. */
  public List<Event.Switch> follow(int second, Plant plant) {
    double[] mw = cursor.mwAt(second);
    List<Event.Switch> due = new ArrayList<>();
    for (int i = 0; i < mw.length; i++) {
      if (elements.get(i) instanceof Bus bus) {
        plant.loads.schedule(positions[i], mw[i], mvarPerMw(bus));
      } else {
        plant.schedule(positions[i], mw[i]);
        if (runs(i, mw[i]) != plant.isSwitchedOn(positions[i])) {
          due.add(new Event.Switch(second, elements.get(i).id(), runs(i, mw[i])));
        }
      }
    }
    return due;
  }

  @Override
  public void close() {
    cursor.close();
  }
}
