package io.gridloop.control.internal.estimation;

import io.gridloop.control.internal.meters.Noise;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How well an estimate knows each flow and voltage. */
public final class Precision {
  /**
   * A flow or voltage on which the readings cannot agree, or which they hardly tell.
   *
   * @param point its MW or MVAr at the from end, or its voltage
   * @param room how far it may change and be within its limits, whichever reading is right
   * @param sense +1 if it may fall freely, −1 if it may rise freely, and otherwise 0
   */
  public record Doubt(int point, double room, double sense) {
    Doubt(int point, double room) {
      this(point, room, 0);
    }
  }

  private final Noise noise;

  private final Map<Integer, Double> derived = new HashMap<>();

  /** By ordinal: the share of a reading's noise that the fit leaves. */
  private final double @Nullable [] errorLeft;

  private final List<Doubt> doubts = new ArrayList<>();

  /** Without a fit, every value is as good as its meter. */
  Precision(Noise noise, double @Nullable [] errorLeft) {
    this.noise = noise;
    this.errorLeft = errorLeft;
  }

  public Noise noise() {
    return noise;
  }

  public List<Doubt> doubts() {
    return Collections.unmodifiableList(doubts);
  }

  void add(Doubt doubt) {
    doubts.add(doubt);
  }

  /** For a branch or bus, by ordinal, whose value has no reading of its own. */
  void derive(int ordinal, double sigma) {
    derived.put(ordinal, sigma);
  }

  public double sigmaMva(int ordinal, double mva) {
    return sigma(ordinal, noise.flow() * mva);
  }

  public double sigmaPu(int ordinal) {
    return sigma(ordinal, noise.voltagePu());
  }

  private double sigma(int ordinal, double ofReading) {
    return errorLeft == null
        ? ofReading
        : derived.getOrDefault(ordinal, errorLeft[ordinal] * ofReading);
  }
}
