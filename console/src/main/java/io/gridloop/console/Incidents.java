package io.gridloop.console;

import io.gridloop.job.Text;
import io.gridloop.schemas.Decisions;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Delivery;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.MoveKind;
import io.gridloop.schemas.avro.Violation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the incidents in one grid's decisions: runs of cycles with a violation. A hold does not end
 * one.
 */
public final class Incidents implements AutoCloseable {
  public static final List<String> HEADER = List.of("start", "end", "elements", "peak", "advice");

  private final Consumer<List<String>> rows;
  private final Set<String> elements = new LinkedHashSet<>();
  private final Map<String, Double> advisedMw = new TreeMap<>();
  private @Nullable Decision first;
  private Instant end = Instant.EPOCH;
  private double peakShare;
  private String peak = "";
  private boolean beyondReach;
  private final Set<String> devices = new LinkedHashSet<>();
  private double sentMw;
  private boolean sent;

  /** Passes on each incident's row as it ends. */
  public Incidents(Consumer<List<String>> rows) {
    this.rows = rows;
  }

  public void add(Decision decision) {
    if (decision.getViolations().isEmpty()) {
      if (decision.getState() == GridState.SECURE) {
        close();
      }
      return;
    }
    first = first == null ? decision : first;
    end = decision.getWindowEnd();
    beyondReach |= decision.getState() == GridState.BEYOND_REACH;
    for (Violation violation : decision.getViolations()) {
      elements.add(violation.getElement());
      double share = Math.abs(violation.getValue() / violation.getLimit() - 1);
      if (share > peakShare) {
        peakShare = share;
        peak = Words.brief(violation);
      }
    }
    decision.getMoves().stream()
        .filter(move -> move.getKind() == MoveKind.ACTIVE_POWER)
        .forEach(move -> advisedMw.merge(move.getGenerator(), move.getStep(), Double::sum));
    decision.getDeviceMoves().forEach(move -> devices.add(move.getDevice()));
    if (decision.getDelivery() == Delivery.CLOSED_LOOP && Decisions.moves(decision)) {
      sent = true;
      sentMw += Words.advisedMw(decision);
    }
  }

  /** The row of the incident that has not ended, if there is one. */
  Optional<List<String>> open() {
    return Optional.ofNullable(first)
        .map(
            opening ->
                List.of(
                    opening.getWindowStart().toString(),
                    end.toString(),
                    Text.some(elements, 4),
                    peak,
                    advice(opening)));
  }

  /** Ends any open incident. */
  @Override
  public void close() {
    open().ifPresent(rows);
    devices.clear();
    sent = false;
    sentMw = 0;
    first = null;
    elements.clear();
    advisedMw.clear();
    peakShare = 0;
    beyondReach = false;
  }

  private String advice(Decision opening) {
    List<String> parts = new ArrayList<>();
    for (int sign : new int[] {-1, 1}) {
      List<String> units =
          advisedMw.entrySet().stream()
              .filter(unit -> sign * unit.getValue() > 0.01)
              .sorted(Comparator.comparingDouble(unit -> -sign * unit.getValue()))
              .map(Map.Entry::getKey)
              .toList();
      if (!units.isEmpty()) {
        parts.add(
            (sign < 0 ? (sent ? "lowered " : "lower ") : (sent ? "raised " : "raise "))
                + Text.some(units, 2));
      }
    }
    if (!devices.isEmpty()) {
      parts.add((sent ? "moved " : "move ") + Text.some(devices, 2));
    }
    if (opening.getMoves().stream().anyMatch(move -> move.getKind() == MoveKind.VOLTAGE)
        && parts.isEmpty()) {
      parts.add((sent ? "moved" : "move") + " voltage targets");
    }
    if (sentMw > 0) {
      parts.add(String.format(Locale.ROOT, "%.1f MW sent", sentMw));
    }
    if (beyondReach || (!sent && opening.getEstimatedClearS() != null)) {
      parts.add(
          beyondReach ? "beyond reach" : "clear in " + Text.duration(opening.getEstimatedClearS()));
    }
    return parts.isEmpty()
        ? "none" + (opening.getDetail().isEmpty() ? "" : ": " + opening.getDetail())
        : String.join("; ", parts);
  }
}
