package io.gridloop.control;

import io.gridloop.control.TopologyEvent.Change;
import io.gridloop.control.TopologyEvent.Part;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** A grid's topology changelog in event time: the model in force, and what is yet to come. */
public final class Timeline {
  private static final int MAX_PARTS = 1000;

  private static final int MAX_MODELS = 8;
  private static final int MAX_MODEL_ID_LENGTH = 256;

  /** The first is in force, whatever its time. */
  private final List<Era> eras = new ArrayList<>();

  private final TreeMap<Integer, Part> parts = new TreeMap<>();
  private long version;
  private long modelRevision;

  /** Returns why the event was not used, or nothing. */
  public List<Refusal> accept(TopologyEvent event) {
    if (!GridClock.isPlausible(event.timeMs())) {
      return Refusal.of(
          Refusal.Cause.IMPLAUSIBLE_TIME, GridClock.describeImplausible(event.timeMs()));
    }
    if (event instanceof Part part) {
      return assemble(part);
    }
    if (eras.isEmpty()) {
      return noModel();
    }
    int index = eras.size() - 1;
    while (index > 0 && eras.get(index).model.timeMs() > event.timeMs()) {
      index--;
    }
    return eras.get(index).add((Change) event);
  }

  /** Applies all that is due by then, and returns the grid; empty if there is no model yet. */
  public Optional<Grid> advanceTo(long timeMs) {
    if (eras.isEmpty()) {
      return Optional.empty();
    }
    while (hasModelDueBy(timeMs)) {
      nextModel();
    }
    return Optional.of(applyChanges(timeMs));
  }

  /** The id of the model in force; empty if there is none. */
  public String modelId() {
    return eras.isEmpty() ? "" : current().model.modelId();
  }

  static List<Refusal> noModel() {
    return Refusal.of(
        Refusal.Cause.UNKNOWN_GRID,
        "this grid has no model; publish one with 'gridloop grid publish'");
  }

  boolean hasModel() {
    return !eras.isEmpty();
  }

  Era current() {
    return eras.get(0);
  }

  long version() {
    return version;
  }

  long modelRevision() {
    return modelRevision;
  }

  boolean hasModelDueBy(long timeMs) {
    return eras.size() > 1 && eras.get(1).model.timeMs() <= timeMs;
  }

  void nextModel() {
    version += 1 + eras.remove(0).advanceTo(Long.MAX_VALUE);
    modelRevision++;
  }

  Grid applyChanges(long timeMs) {
    version += current().advanceTo(timeMs);
    return current().grid();
  }

  private List<Refusal> assemble(Part part) {
    if (part.part() < 0
        || part.part() >= part.parts()
        || part.modelId().length() > MAX_MODEL_ID_LENGTH) {
      return Refusal.of(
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
                held -> held.buses().size() + held.branches().size() + held.generators().size())
            .sum();
    if (part.parts() > MAX_PARTS || elements > Grid.MAX_ELEMENTS) {
      parts.clear();
      return Refusal.of(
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
            joined(Part::generators));
    parts.clear();
    try {
      return add(new Era(whole));
    } catch (InputException e) {
      return Refusal.of(Refusal.Cause.INVALID_MODEL, String.valueOf(e.getMessage()));
    }
  }

  private <T> List<T> joined(Function<Part, List<T>> elements) {
    return parts.values().stream().flatMap(part -> elements.apply(part).stream()).toList();
  }

  private List<Refusal> add(Era era) {
    while (eras.size() > 1 && eras.get(eras.size() - 1).model.timeMs() >= era.model.timeMs()) {
      eras.remove(eras.size() - 1);
    }
    if (eras.size() == MAX_MODELS) {
      // The newest word counts most: the one before it gives way.
      eras.remove(eras.size() - 1);
    }
    if (eras.isEmpty()) {
      version++;
    }
    eras.add(era);
    return List.of();
  }

  void writeModels(StateWriter out) {
    out.putAll(eras, era -> TopologyCodec.write(out, era.model));
    out.putAll(parts.values(), part -> TopologyCodec.write(out, part));
  }

  void readModels(StateReader in) {
    in.forEach(() -> eras.add(new Era(TopologyCodec.readPart(in))));
    in.getAll(() -> TopologyCodec.readPart(in)).forEach(part -> parts.put(part.part(), part));
  }

  void writeChanges(StateWriter out) {
    out.putLong(version);
    eras.forEach(era -> era.writeChanges(out));
  }

  void readChanges(StateReader in) {
    version = in.getLong();
    eras.forEach(era -> era.readChanges(in));
  }
}
