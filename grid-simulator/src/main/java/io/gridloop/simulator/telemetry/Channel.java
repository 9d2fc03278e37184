package io.gridloop.simulator.telemetry;

import io.gridloop.simulator.scenario.Faults;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;

/** A link that loses, doubles and delays records. Delays are rounded to the simulator's seconds. */
public final class Channel<T> {
  private final Random random;
  private final TreeMap<Long, List<T>> dueAt = new TreeMap<>();
  private Faults.Link faults;

  public Channel(Faults.Link faults, Random random) {
    this.faults = faults;
    this.random = random;
  }

  public void setDrop(double share) {
    faults = new Faults.Link(share, faults.duplicate(), faults.delayS());
  }

  public void send(T record, int second) {
    if (happens(faults.drop())) {
      return;
    }
    for (int copies = happens(faults.duplicate()) ? 2 : 1; copies > 0; copies--) {
      long delayS = faults.delayS() > 0 ? Math.round(faults.delayS() * random.nextDouble()) : 0;
      dueAt.computeIfAbsent(second + delayS, due -> new ArrayList<>()).add(record);
    }
  }

  private boolean happens(double share) {
    return share > 0 && random.nextDouble() < share;
  }

  /** What arrives in this second. Ask for every second. */
  public List<T> receive(int second) {
    return Objects.requireNonNullElse(dueAt.remove((long) second), List.of());
  }
}
