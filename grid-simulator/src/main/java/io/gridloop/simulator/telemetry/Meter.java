package io.gridloop.simulator.telemetry;

import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** One measured quantity of one element, with its faults and its memory of what it last sent. */
final class Meter {
  final String element;
  final Quantity quantity;

  private final Instrument instrument;
  private final List<Faults.Scheduled> faults = new ArrayList<>();
  private double shown = Double.NaN;
  private double sent = Double.NaN;
  private Quality sentQuality = Quality.GOOD;

  Meter(String element, Quantity quantity, List<Faults.Scheduled> schedule, Instrument instrument) {
    this.instrument = instrument;
    this.element = element;
    this.quantity = quantity;

    for (Faults.Scheduled scheduled : schedule) {
      if ((scheduled.fault() instanceof Faults.Stuck stuck && is(stuck.element(), stuck.quantity()))
          || (scheduled.fault() instanceof Faults.BadQuality bad
              && is(bad.element(), bad.quantity()))
          || (scheduled.fault() instanceof Faults.GrossError error
              && is(error.element(), error.quantity()))) {
        faults.add(scheduled);
      }
    }
  }

  private boolean is(String otherElement, String otherQuantity) {
    return element.equals(otherElement)
        && (otherQuantity.isEmpty() || quantity.name().equalsIgnoreCase(otherQuantity));
  }

  /** NaN if there is nothing to measure. */
  double read(int second, boolean stale, Faults all, Random random) {
    double value = instrument.show();
    switch (quantity) {
      case V_PU ->
          value =
              all.voltageNoisePu() > 0
                  ? Math.max(0, value + all.voltageNoisePu() * random.nextGaussian())
                  : value;
      case P_FROM_MW, Q_FROM_MVAR, P_TO_MW, Q_TO_MVAR ->
          value *= all.flowNoise() > 0 ? 1 + all.flowNoise() * random.nextGaussian() : 1;
      default -> {}
    }
    boolean frozen = stale;
    for (Faults.Scheduled scheduled : faults) {
      if (scheduled.covers(second) && scheduled.fault() instanceof Faults.GrossError error) {
        value = value * error.factor() + error.offset();
      } else {
        frozen |= scheduled.covers(second) && scheduled.fault() instanceof Faults.Stuck;
      }
    }
    shown = frozen && !Double.isNaN(shown) ? shown : value;
    return shown;
  }

  Quality quality(int second) {
    for (Faults.Scheduled scheduled : faults) {
      if (scheduled.covers(second) && scheduled.fault() instanceof Faults.BadQuality) {
        return Quality.BAD;
      }
    }
    return Quality.GOOD;
  }

  /**
   * For reporting by exception: whether the quality has changed, or the value has left the
   * deadband, which then moves to it.
   */
  boolean isException(double value, Quality quality, Scenario.Reporting reporting) {
    double deadband =
        switch (quantity) {
          case V_PU, V_TARGET_PU -> reporting.deadbandPu();
          case FREQUENCY_HZ, STORED_MWH -> 0.001;
          case POSITION -> Math.min(0.5, reporting.deadbandMva());
          default -> reporting.deadbandMva();
        };
    if (Math.abs(value - sent) <= deadband
        && (value == 0) == (sent == 0)
        && quality == sentQuality) {
      return false;
    }
    sent = value;
    sentQuality = quality;
    return true;
  }
}
