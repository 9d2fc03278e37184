package io.gridloop.replay.report;

import io.gridloop.console.Words;
import io.gridloop.job.Text;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.MoveKind;
import io.gridloop.schemas.avro.Violation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the incidents in one grid's decisions: runs of cycles with a violation. A hold does not end
 * one.
 */
final class Incidents implements AutoCloseable {
  static final List<String> HEADER = List.of("start", "end", "elements", "peak", "advice");

  private final Consumer<List<String>> rows;
  private final Set<String> elements = new LinkedHashSet<>();
  private final Map<String, Double> advisedMw = new TreeMap<>();
  private @Nullable Decision first;
  private Instant end = Instant.EPOCH;
  private double peakShare;
  private String peak = "";
  private boolean beyondReach;

  /** Passes on each incident's row as it ends. */
  Incidents(Consumer<List<String>> rows) {
    this.rows = rows;
  }

  void add(Decision decision) {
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
  }

  /** Ends any open incident. */
  @Override
  public void close() {
    if (first != null) {
      rows.accept(
          List.of(
              first.getWindowStart().toString(),
              end.toString(),
              Text.some(elements, 4),
              peak,
              advice(first)));
    }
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
        parts.add((sign < 0 ? "lower " : "raise ") + Text.some(units, 2));
      }
    }
    if (opening.getMoves().stream().anyMatch(move -> move.getKind() == MoveKind.VOLTAGE)
        && parts.isEmpty()) {
      parts.add("move voltage targets");
    }
    if (beyondReach || opening.getEstimatedClearS() != null) {
      parts.add(
          beyondReach ? "beyond reach" : "clear in " + Text.duration(opening.getEstimatedClearS()));
    }
    return parts.isEmpty()
        ? "none" + (opening.getDetail().isEmpty() ? "" : ": " + opening.getDetail())
        : String.join("; ", parts);
  }
}
