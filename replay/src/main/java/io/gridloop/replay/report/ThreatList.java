package io.gridloop.replay.report;

import io.gridloop.console.ThreatWords;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Threat;
import io.gridloop.schemas.avro.ViolationKind;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The outages that were dangerous in one grid's decisions, each at its worst. */
final class ThreatList {
  static final List<String> HEADER =
      Stream.of(List.of("cycles", "first", "last", "worst at"), ThreatWords.HEADER)
          .flatMap(List::stream)
          .toList();

  private record Seen(long cycles, Instant first, Instant last, Instant worstAt, Threat worst) {}

  private final Map<String, Seen> byOutage = new TreeMap<>();
  private boolean watched;

  void add(Decision decision) {
    if (decision.getSecurity() != null) {
      watched = true;
      Instant now = decision.getWindowStart();
      for (Threat threat : decision.getSecurity().getThreats()) {
        byOutage.merge(
            threat.getOutage(),
            new Seen(1, now, now, now, threat),
            (old, next) -> {
              Seen worse = severity(threat) > severity(old.worst()) ? next : old;
              return new Seen(old.cycles() + 1, old.first(), now, worse.worstAt(), worse.worst());
            });
      }
    }
  }

  private static double severity(Threat threat) {
    return !threat.getSolved()
        ? Double.MAX_VALUE
        : threat.getBreaches().stream()
            .mapToDouble(
                breach ->
                    breach.getKind() == ViolationKind.OVERLOAD
                        ? breach.getValue()
                        : 1 + Math.abs(breach.getValue() - 1))
            .max()
            .orElse(0);
  }

  /** Whether the replay screened outages at all. */
  boolean isWatched() {
    return watched;
  }

  /** The worst first. */
  List<List<String>> rows() {
    return byOutage.values().stream()
        .sorted(Comparator.comparingDouble(seen -> -severity(seen.worst())))
        .map(
            seen ->
                Stream.concat(
                        Stream.of(seen.cycles(), seen.first(), seen.last(), seen.worstAt())
                            .map(Object::toString),
                        ThreatWords.row(seen.worst()).stream())
                    .toList())
        .toList();
  }
}
