package io.gridloop.replay.report;

import io.gridloop.console.Chart;
import io.gridloop.console.Words;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Violation;
import io.gridloop.schemas.avro.ViolationKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The charts that decisions alone can give, in bounded memory. Each point keeps its worst cycle.
 */
final class DecisionCharts {
  private static final int MAX_POINTS = 1500;
  private static final int MAX_LINES = 5;

  private record Point(
      double timeS,
      double objective,
      double penalized,
      double advisedMw,
      double frequencyHz,
      List<Violation> violations) {}

  private List<Point> points = new ArrayList<>();
  private long cyclesPerPoint = 1;
  private long cycles;

  void add(Decision decision) {
    List<Violation> violations = decision.getViolations().stream().limit(20).toList();
    Point point =
        new Point(
            decision.getWindowStart().toEpochMilli() / 1000.0,
            decision.getObjective(),
            decision.getPenalizedObjective(),
            Words.advisedMw(decision),
            Objects.requireNonNullElse(decision.getFrequencyHz(), Double.NaN),
            violations);
    if (cycles++ % cyclesPerPoint != 0) {
      points.set(points.size() - 1, worse(points.get(points.size() - 1), point));
      return;
    }
    if (points.size() == MAX_POINTS) {
      List<Point> all = points;
      points =
          IntStream.range(0, MAX_POINTS / 2)
              .mapToObj(i -> worse(all.get(2 * i), all.get(2 * i + 1)))
              .collect(Collectors.toCollection(ArrayList::new));
      cyclesPerPoint *= 2;
    }
    points.add(point);
  }

  private static Point worse(Point earlier, Point later) {
    return later.objective() > earlier.objective() ? later : earlier;
  }

  List<Chart> charts() {
    Stream<Chart> all =
        Stream.of(
            chart(
                "Violation",
                "pu",
                List.of(
                    line("L", Chart.Style.ABNORMAL, Point::objective),
                    line("L′", Chart.Style.NORMAL, Point::penalized))),
            chart("Flows over ratings, while overloaded", "%", violated(true)),
            chart("Voltages, while violated", "pu", violated(false)),
            chart(
                "Advised steps",
                "MW per cycle",
                List.of(line("all units", Chart.Style.NORMAL, Point::advisedMw))),
            chart("Frequency", "Hz", List.of(line("f", Chart.Style.NORMAL, Point::frequencyHz))));
    return all.filter(Chart::hasData).toList();
  }

  private List<Chart.Series> violated(boolean flows) {
    List<Violation> worst =
        points.stream()
            .flatMap(point -> point.violations().stream())
            .filter(violation -> flows == (violation.getKind() == ViolationKind.OVERLOAD))
            .sorted(
                Comparator.comparingDouble(
                    violation -> -Math.abs(violation.getValue() / violation.getLimit() - 1)))
            .toList();
    List<Chart.Series> lines = new ArrayList<>();
    worst.stream()
        .map(Violation::getElement)
        .distinct()
        .limit(MAX_LINES)
        .forEach(
            id ->
                lines.add(
                    line(
                        id,
                        Chart.Style.ABNORMAL,
                        point ->
                            point.violations().stream()
                                .filter(violation -> violation.getElement().equals(id))
                                .mapToDouble(
                                    violation ->
                                        violation.getValue()
                                            * (flows ? 100 / violation.getLimit() : 1))
                                .findAny()
                                .orElse(Double.NaN))));
    worst.stream()
        .limit(1)
        .forEach(
            violation ->
                lines.add(
                    line(
                        flows ? "rating" : "limit",
                        Chart.Style.LIMIT,
                        point -> flows ? 100 : violation.getLimit())));
    return lines;
  }

  private Chart.Series line(String name, Chart.Style style, ToDoubleFunction<Point> value) {
    return new Chart.Series(name, style, points.stream().map(value::applyAsDouble).toList());
  }

  private Chart chart(String title, String unit, List<Chart.Series> lines) {
    return new Chart(title, unit, true, points.stream().map(Point::timeS).toList(), lines);
  }
}
