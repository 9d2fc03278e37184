package io.gridloop.control.internal.topology;

import io.gridloop.control.Refusal;
import io.gridloop.control.TopologyEvent.Change;
import io.gridloop.control.TopologyEvent.Offer;
import io.gridloop.control.TopologyEvent.Part;
import io.gridloop.control.TopologyEvent.Rerate;
import io.gridloop.control.TopologyEvent.Switch;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One model and the changes to it. Of changes to the same property, the latest in time holds. */
public final class ChangedModel {
  private static final int MAX_PENDING_CHANGES = 10_000;

  final Part model;
  private final Map<String, Change> applied = new LinkedHashMap<>();
  private final List<Change> pending = new ArrayList<>();
  private Grid grid;

  ChangedModel(Part model) {
    this.model = model;
    grid =
        Grid.of(
            model.baseMva(), model.slackBus(), model.buses(), model.branches(), model.generators());
    grid = model.devices().isEmpty() ? grid : grid.withDevices(model.devices());
    grid = model.contingencies().isEmpty() ? grid : grid.withContingencies(model.contingencies());
  }

  /** With the changes that have been applied. The same object until the next one is. */
  public Grid grid() {
    return grid;
  }

  List<Refusal> add(Change change) {
    if (grid.ordinalOf(change.element()) < 0 && grid.devices().indexOf(change.element()) < 0) {
      return Refusals.one(
          Refusal.Cause.UNKNOWN_ELEMENT, "the model has no element '" + change.element() + "'");
    }

    try {
      changed(grid, change);
    } catch (InputException e) {
      return Refusals.one(Refusal.Cause.INVALID_VALUE, String.valueOf(e.getMessage()));
    }
    if (pending.size() == MAX_PENDING_CHANGES) {
      // So many can wait only while a long changelog is read with no measurements between.
      apply(pending.remove(0));
    }
    pending.add(change);
    return List.of();
  }

  /** Applies the changes that are due, and returns how many there were. */
  int advanceTo(long timeMs) {
    int before = pending.size();
    for (Change change : pending) {
      if (change.timeMs() <= timeMs) {
        apply(change);
      }
    }
    pending.removeIf(change -> change.timeMs() <= timeMs);
    return before - pending.size();
  }

  /** The applied switchings' times, by element. */
  public Map<String, Long> switchTimesMs() {
    Map<String, Long> times = new HashMap<>();
    applied.values().stream()
        .filter(Switch.class::isInstance)
        .forEach(change -> times.put(change.element(), change.timeMs()));
    return times;
  }

  private void apply(Change change) {
    Change last = applied.get(key(change));
    if (last == null || last.timeMs() <= change.timeMs()) {
      // Closing a line closes its breaker too, so a restored state must apply them in this order.
      applied.remove(key(change));
      applied.put(key(change), change);
      grid = changed(grid, change);
    }
  }

  private static String key(Change change) {
    return change.getClass().getSimpleName() + " " + change.element();
  }

  private static Grid changed(Grid grid, Change change) {
    if (change instanceof Rerate rerate) {
      return grid.with(grid.element(rerate.element(), Branch.class).withRating(rerate.rating()));
    }
    if (change instanceof Offer offer && grid.devices().indexOf(offer.element()) >= 0) {
      return grid.with(
          grid.devices().named(offer.element()).withControllable(offer.controllable()));
    }
    if (change instanceof Offer offer) {
      Generator unit = grid.element(offer.element(), Generator.class);
      return grid.with(unit.withDispatch(unit.dispatch().withControllable(offer.controllable())));
    }
    return grid.switched(change.element(), ((Switch) change).inService());
  }

  /** The stored form of the changes. */
  record Changes(List<Change> applied, List<Change> pending) {}

  Changes changes() {
    return new Changes(List.copyOf(applied.values()), pending);
  }

  void restore(Changes stored) {
    stored.applied().forEach(this::apply);
    pending.addAll(stored.pending());
  }
}
