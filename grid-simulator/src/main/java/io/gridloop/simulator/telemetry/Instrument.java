package io.gridloop.simulator.telemetry;

import io.gridloop.grid.Element;
import io.gridloop.grid.Generator;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.simulator.scenario.Equipment;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Random;
import java.util.function.DoubleSupplier;

/** Shows one true value late, off by a fixed error, with noise, and in steps. */
final class Instrument {
  private final DoubleSupplier truth;
  private final Equipment.Meters kind;
  private final Quantity quantity;
  private final Random random;
  private final double bias;

  /** The true values of the last seconds, the oldest first. */
  private final Deque<Double> past = new ArrayDeque<>();

  Instrument(DoubleSupplier truth, Quantity quantity, Equipment.Meters kind, Random random) {
    this.truth = truth;
    this.quantity = quantity;
    this.kind = kind;
    this.random = random;
    bias = draw(quantity == Quantity.V_PU ? kind.biasPu() : kind.bias());
    if (isLate()) {
      past.addAll(Collections.nCopies(kind.ageS() + 1, truth.getAsDouble()));
    }
  }

  /** Whether such meters report the quantity at all. */
  static boolean reports(Equipment.Meters kind, Element element, Quantity quantity) {
    return !kind.sparse()
        || switch (quantity) {
          case V_PU, P_FROM_MW, Q_FROM_MVAR, IN_SERVICE -> true;
          case P_MW -> element instanceof Generator;
          default -> false;
        };
  }

  boolean isLate() {
    return kind.ageS() > 0;
  }

  /** For one that is late: call in every second. */
  void sample() {
    past.removeFirst();
    past.addLast(truth.getAsDouble());
  }

  double show() {
    double value = isLate() ? past.getFirst() : truth.getAsDouble();
    return switch (quantity) {
      case V_PU ->
          value == 0 ? 0 : stepped(value + bias + draw(kind.noisePu()), kind.resolutionPu());
      case V_TARGET_PU -> stepped(value, kind.resolutionPu());
      case IN_SERVICE, FREQUENCY_HZ -> value;
      default -> stepped(value * (1 + bias + draw(kind.noise())), kind.resolutionMw());
    };
  }

  private double draw(double sigma) {
    return sigma > 0 ? sigma * random.nextGaussian() : 0;
  }

  private static double stepped(double value, double step) {
    return step > 0 ? step * Math.rint(value / step) : value;
  }
}
