package io.gridloop.control.internal.estimation;

import io.gridloop.control.internal.meters.Noise;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How well an estimate knows each flow and voltage. */
public final class Precision {
  /**
   * What a flow or voltage may truly be, where the estimate has no value for it, or one that
   * something speaks against.
   *
   * @param ordinal of its branch or bus
   * @param value the MW at the from end, or the voltage
   */
  public record Story(int ordinal, double value, double mvar) {}

  public static final int MAX_STORIES = 5;

  private final Noise noise;
  private final BitSet alone = new BitSet();

  private final Map<Integer, Double> derived = new HashMap<>();

  /** By ordinal: the share of a reading's noise that the fit leaves. */
  private final double @Nullable [] errorLeft;

  private final List<Story> stories = new ArrayList<>();
  private final List<Story> hedges = new ArrayList<>();

  /** Without a fit, every value is as good as its meter. */
  Precision(Noise noise, double @Nullable [] errorLeft) {
    this.noise = noise;
    this.errorLeft = errorLeft;
  }

  public Noise noise() {
    return noise;
  }

  /** In the order in which they were found. An element has up to {@link #MAX_STORIES}. */
  public List<Story> stories() {
    return Collections.unmodifiableList(stories);
  }

  void add(Story story) {
    stories.add(story);
  }

  /**
   * Stories that nothing speaks for, but that the witnesses of a believed reading leave open. Only
   * the guard heeds them.
   */
  public List<Story> hedges() {
    return Collections.unmodifiableList(hedges);
  }

  void hedge(Story story) {
    hedges.add(story);
  }

  /** Notes that the other readings tell next to nothing of a branch's or bus's own. */
  void isolate(int ordinal) {
    alone.set(ordinal);
  }

  /** Whether a branch's or bus's value rests on one reading alone. */
  public boolean isAlone(int ordinal) {
    return alone.get(ordinal);
  }

  /** Whether a branch's or bus's value has no reading of its own. */
  public boolean isDerived(int ordinal) {
    return derived.containsKey(ordinal);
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
