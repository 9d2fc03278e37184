package io.gridloop.lab.bench;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;

/** Arithmetic on a benchmark's named figures. */
public final class Figures {
  private Figures() {}

  static void ratio(
      Map<String, Double> figures, String name, String numerator, String denominator) {
    figures.put(
        name, requireNonNull(figures.get(numerator)) / requireNonNull(figures.get(denominator)));
  }

  public static double percentile(List<Double> values, int percent) {
    return values.stream()
        .sorted()
        .skip((values.size() - 1L) * percent / 100)
        .findFirst()
        .orElseThrow();
  }
}
