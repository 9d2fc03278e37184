package io.gridloop.control.internal.topology;

import io.gridloop.control.Refusal;
import io.gridloop.control.TopologyEvent;
import io.gridloop.control.TopologyEvent.Change;
import io.gridloop.control.TopologyEvent.Part;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** A grid's models in event time, each with its changes: the one in force, and those to come. */
public final class TopologyHistory {
  private static final int MAX_PARTS = 1000;

  private static final int MAX_MODELS = 8;
  private static final int MAX_MODEL_ID_LENGTH = 256;

  /** The first is in force, whatever its time. */
  private final List<ChangedModel> models = new ArrayList<>();

  private final TreeMap<Integer, Part> parts = new TreeMap<>();
  private long version;
  private long modelRevision;

  /** Returns why the event was not used, or nothing. */
  public List<Refusal> accept(TopologyEvent event) {
    if (!PlausibleTime.isPlausible(event.timeMs())) {
      return Refusals.one(
          Refusal.Cause.IMPLAUSIBLE_TIME, PlausibleTime.describeImplausible(event.timeMs()));
    }
    if (event instanceof Part part) {
      return assemble(part);
    }
    if (models.isEmpty()) {
      return noModel();
    }
    int index = models.size() - 1;
    while (index > 0 && models.get(index).model.timeMs() > event.timeMs()) {
      index--;
    }
    return models.get(index).add((Change) event);
  }

  /** Applies all that is due by then, and returns the grid; empty if there is no model yet. */
  public Optional<Grid> advanceTo(long timeMs) {
    if (models.isEmpty()) {
      return Optional.empty();
    }
    while (hasModelDueBy(timeMs)) {
      nextModel();
    }
    return Optional.of(applyChanges(timeMs));
  }

  /** The id of the model in force; empty if there is none. */
  public String modelId() {
    return models.isEmpty() ? "" : current().model.modelId();
  }

  public static List<Refusal> noModel() {
    return Refusals.one(
        Refusal.Cause.UNKNOWN_GRID,
        "this grid has no model; publish one with 'gridloop grid publish'");
  }

  public boolean hasModel() {
    return !models.isEmpty();
  }

  public ChangedModel current() {
    return models.get(0);
  }

  public long version() {
    return version;
  }

  public long modelRevision() {
    return modelRevision;
  }

  public boolean hasModelDueBy(long timeMs) {
    return models.size() > 1 && models.get(1).model.timeMs() <= timeMs;
  }

  public void nextModel() {
    version += 1 + models.remove(0).advanceTo(Long.MAX_VALUE);
    modelRevision++;
  }

  public Grid applyChanges(long timeMs) {
    version += current().advanceTo(timeMs);
    return current().grid();
  }

  private List<Refusal> assemble(Part part) {
    if (part.part() < 0
        || part.part() >= part.parts()
        || part.modelId().length() > MAX_MODEL_ID_LENGTH) {
      return Refusals.one(
          Refusal.Cause.INVALID_MODEL,
          "a part needs a number below the count of parts, and a model id of at most 256"
              + " characters");
    }
    modelRevision++;
    parts
        .values()
        .removeIf(held -> !held.modelId().equals(part.modelId()) || held.parts() != part.parts());
    parts.put(part.part(), part);
    int elements =
        parts.values().stream()
            .mapToInt(
                held ->
                    held.buses().size()
                        + held.branches().size()
                        + held.generators().size()
                        + held.devices().size()
                        + held.contingencies().size() / 2)
            .sum();
    if (part.parts() > MAX_PARTS || elements > Grid.MAX_ELEMENTS) {
      parts.clear();
      return Refusals.one(
          Refusal.Cause.OVER_LIMIT,
          "a model may have " + MAX_PARTS + " parts and " + Grid.MAX_ELEMENTS + " elements");
    }
    if (parts.size() < part.parts()) {
      return List.of();
    }
    Part whole =
        new Part(
            part.timeMs(),
            part.modelId(),
            0,
            1,
            part.baseMva(),
            part.slackBus(),
            joined(Part::buses),
            joined(Part::branches),
            joined(Part::generators),
            joined(Part::devices),
            joined(Part::contingencies));
    parts.clear();
    try {
      return add(new ChangedModel(whole));
    } catch (InputException e) {
      return Refusals.one(Refusal.Cause.INVALID_MODEL, String.valueOf(e.getMessage()));
    }
  }

  private <T> List<T> joined(Function<Part, List<T>> elements) {
    return parts.values().stream().flatMap(part -> elements.apply(part).stream()).toList();
  }

  private List<Refusal> add(ChangedModel entry) {
    while (models.size() > 1
        && models.get(models.size() - 1).model.timeMs() >= entry.model.timeMs()) {
      models.remove(models.size() - 1);
    }
    if (models.size() == MAX_MODELS) {
      // The newest word counts most: the one before it gives way.
      models.remove(models.size() - 1);
    }
    if (models.isEmpty()) {
      version++;
    }
    models.add(entry);
    return List.of();
  }

  /** The stored form of the models, and of the parts of one that is still arriving. */
  record Models(List<Part> whole, List<Part> arriving) {}

  public void writeModels(StateWriter out) {
    out.put(
        new Models(
            models.stream().map(entry -> entry.model).toList(), List.copyOf(parts.values())));
  }

  public void readModels(StateReader in) {
    Models stored = in.read(Models.class);
    stored.whole().forEach(model -> models.add(new ChangedModel(model)));
    stored.arriving().forEach(part -> parts.put(part.part(), part));
  }

  public void writeChanges(StateWriter out) {
    out.putLong(version);
    models.forEach(entry -> out.put(entry.changes()));
  }

  public void readChanges(StateReader in) {
    version = in.getLong();
    models.forEach(entry -> entry.restore(in.read(ChangedModel.Changes.class)));
  }
}
