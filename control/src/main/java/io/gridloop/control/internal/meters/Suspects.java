package io.gridloop.control.internal.meters;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Cycle.Flag.Cause;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.control.internal.windows.Frame;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What has been found wrong, kept from cycle to cycle: so a fault is known even while nothing can
 * witness it, and a grid with many costs no more than one with none. A meter goes by its point, and
 * an equation of the model by a negative number.
 */
public final class Suspects {
  /** What is left out is examined anew this often, lest its witnesses have gone for good. */
  private static final long REVIEW_MS = 300_000;

  @Stored private final SortedMap<Integer, Suspect> known = new TreeMap<>();

  /**
   * Those that this cycle was the first to leave out, and those of the last cycle that it looks at
   * afresh.
   */
  @Stored private List<Integer> fresh = new ArrayList<>();

  private Set<Integer> retried = Set.of();

  /** By point, the readings that are taken for frozen. */
  @Stored private final SortedMap<Integer, Double> frozenAt = new TreeMap<>();

  public @Nullable Suspect get(int id) {
    return known.get(id);
  }

  public boolean isLeftOut(int id) {
    Suspect suspect = known.isEmpty() ? null : known.get(id);
    return suspect != null && suspect.isLeftOut();
  }

  /** A factor of 1 clears the suspicion. */
  public void put(int id, Suspect suspect) {
    if (suspect.factor() == 1 && suspect.cause() != Cause.SWAPPED_ENDS) {
      known.remove(id);
    } else {
      if (known.put(id, suspect) == null
          && suspect.isLeftOut()
          && suspect.cause() != Cause.MISSED_SWITCHING
          && !retried.contains(id)) {
        fresh.add(id);
      }
    }
  }

  /** For evidence that the next cycle will not have. */
  public void convict(int id, Suspect suspect) {
    known.put(id, suspect);
    fresh.removeIf(other -> other == id);
  }

  public void remove(int id) {
    known.remove(id);
  }

  public List<Integer> leftOut() {
    return known.keySet().stream().filter(this::isLeftOut).toList();
  }

  /**
   * Begins a cycle. A finding is kept once two cycles in a row have made it, since one scan may mix
   * values from before and after a change. A meter whose reading has changed is not frozen,
   * whatever else it may be.
   */
  public void review(Frame frame) {
    retried = Set.copyOf(fresh);
    fresh = new ArrayList<>();
    known.replaceAll(
        (id, suspect) ->
            suspect.cause() == Cause.FROZEN
                    && Math.abs(frame.reported(id) - frozenAt.getOrDefault(id, frame.earlier(id)))
                        > 0
                ? Suspect.leftOut(Cause.UNKNOWN, suspect.tolerance(), suspect.sinceMs())
                : suspect);
    known
        .entrySet()
        .removeIf(
            entry ->
                entry.getValue().isLeftOut()
                    && (retried.contains(entry.getKey())
                        || (entry.getValue().cause() != Cause.FROZEN
                            && Math.abs(frame.nowMs() - entry.getValue().sinceMs()) > REVIEW_MS)));
  }

  /** Ends a cycle. */
  public void remember(Frame frame) {
    frozenAt.keySet().removeIf(id -> !isLeftOut(id));
    known.forEach(
        (id, suspect) -> {
          if (suspect.cause() == Cause.FROZEN && !Double.isNaN(frame.reported(id))) {
            frozenAt.put(id, frame.reported(id));
          }
        });
  }

  /** Gives the frame its reported values, put right or left out. */
  public void applyTo(Frame frame) {
    frame.reset();
    known
        .tailMap(0)
        .forEach(
            (point, suspect) -> {
              if (suspect.cause() != Cause.MISSED_SWITCHING) {
                frame.set(
                    point,
                    suspect.factor()
                        * frame.reported(
                            suspect.cause() == Cause.SWAPPED_ENDS
                                ? frame.points().otherEnd(point)
                                : point));
              }
            });
  }

  /** One for each suspect meter that has a reading. */
  public List<Flag> flags(Frame frame) {
    return known.tailMap(0).entrySet().stream()
        .filter(
            entry ->
                entry.getValue().cause() != Cause.MISSED_SWITCHING
                    && !Double.isNaN(frame.reported(entry.getKey())))
        .map(
            entry ->
                flag(
                    frame,
                    entry.getKey(),
                    Flag.Kind.BAD_READING,
                    entry.getValue(),
                    "but " + entry.getValue().inWords()))
        .toList();
  }

  /** For one of several readings that contradict each other. */
  public static Flag undecided(Frame frame, int point) {
    return flag(
        frame,
        point,
        Flag.Kind.CONTRADICTION,
        Suspect.leftOut(Cause.UNKNOWN, 0, 0),
        "which does not fit its neighbours, and nothing tells which is wrong");
  }

  private static Flag flag(Frame frame, int point, Flag.Kind kind, Suspect suspect, String words) {
    Telemetry.Signal signal = frame.points().signalAt(point);
    return new Flag(
        frame.grid().element(frame.points().ordinalAt(point)).id(),
        kind,
        signal
            + " reads "
            + BigDecimal.valueOf(frame.reported(point)).setScale(3, RoundingMode.HALF_UP)
            + ", "
            + words,
        Optional.of(signal),
        suspect.cause(),
        suspect.isLeftOut() ? 1 : suspect.factor());
  }
}
