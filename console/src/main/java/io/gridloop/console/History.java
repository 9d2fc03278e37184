package io.gridloop.console;

import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Move;
import io.gridloop.schemas.avro.MoveKind;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** One grid's recent readings and decisions, by window. Its size is bounded whatever arrives. */
final class History {
  private static final int MAX_WINDOWS = 225;

  /** A large grid keeps fewer windows. */
  private static final int MAX_VALUES = 4_000_000;

  private final ModelView model;
  private final int firstFlow;
  private final int firstOutput;
  private final int capacity;
  private final TreeMap<Long, float[]> readings = new TreeMap<>();
  private final TreeMap<Long, Decision> decisions = new TreeMap<>();
  private long cycleMs = 4000;
  private long nowMs;

  History(ModelView model) {
    this.model = model;
    firstFlow = model.buses.size();
    firstOutput = firstFlow + 4 * model.branches.size();
    capacity = Math.max(16, Math.min(MAX_WINDOWS, MAX_VALUES / (firstOutput + 1)));
  }

  void add(Reading reading) {
    int slot = slotOf(reading);
    if (slot >= 0 && reading.getQuality() == Quality.GOOD && Double.isFinite(reading.getValue())) {
      long timeMs = reading.getTime().toEpochMilli();
      readings
              .computeIfAbsent(
                  timeMs - Math.floorMod(timeMs, cycleMs),
                  start -> Trace.Sample.unknown(firstOutput + model.units.size()))[slot] =
          (float) reading.getValue();
      if (readings.size() > 2 * capacity) {
        dropFarthest();
      }
    }
  }

  /**
   * An old value that nothing has replaced is still the held one, so it moves into the next window.
   */
  private void dropFarthest() {
    if (nowMs != 0
        && readings.lastKey() - nowMs > Math.max(nowMs - readings.firstKey(), 1000 * cycleMs)) {
      readings.pollLastEntry();
    } else {
      hold(readings.pollFirstEntry().getValue(), readings.firstEntry().getValue());
    }
  }

  private static void hold(float[] earlier, float[] later) {
    for (int i = 0; i < later.length; i++) {
      later[i] = Float.isNaN(later[i]) ? earlier[i] : later[i];
    }
  }

  private int slotOf(Reading reading) {
    String id = reading.getElement();
    return switch (reading.getQuantity()) {
      case V_PU -> model.busIndex.getOrDefault(id, -1);
      case P_FROM_MW -> flowSlot(id, 0);
      case Q_FROM_MVAR -> flowSlot(id, 1);
      case P_TO_MW -> flowSlot(id, 2);
      case Q_TO_MVAR -> flowSlot(id, 3);
      case P_MW -> model.unitIndex.containsKey(id) ? firstOutput + model.unitIndex.get(id) : -1;
      default -> -1;
    };
  }

  private int flowSlot(String id, int offset) {
    Integer branch = model.branchIndex.get(id);
    return branch == null ? -1 : firstFlow + 4 * branch + offset;
  }

  void add(Decision decision) {
    nowMs = decision.getWindowStart().toEpochMilli();
    cycleMs = Math.max(1, decision.getWindowEnd().toEpochMilli() - nowMs);
    decisions.tailMap(nowMs).clear();
    decisions.put(nowMs, decision);
    decisions.headMap(nowMs - capacity * cycleMs).clear();
  }

  /**
   * One for each window up to the latest decision, or the latest reading if there is no decision.
   */
  List<Trace.Sample> samples() {
    long endMs = nowMs != 0 || readings.isEmpty() ? nowMs : readings.lastKey();
    List<Trace.Sample> samples = new ArrayList<>();
    float[] held = Trace.Sample.unknown(firstOutput + model.units.size());
    Set<Long> windows = new TreeSet<>(readings.headMap(endMs, true).keySet());
    windows.addAll(decisions.keySet());
    for (long startMs : windows) {
      float[] values = readings.getOrDefault(startMs, held).clone();
      hold(held, values);
      held = values;
      if (endMs - startMs <= capacity * cycleMs) {
        samples.add(sample(startMs, values));
      }
    }
    return samples;
  }

  private Trace.Sample sample(long startMs, float[] values) {
    Trace.Sample sample = new Trace.Sample(startMs / 1000.0, model.names);
    System.arraycopy(values, 0, sample.voltagePu, 0, firstFlow);
    System.arraycopy(values, firstOutput, sample.outputMw, 0, sample.outputMw.length);
    for (int b = 0; b < sample.loadingPercent.length; b++) {
      double from = loading(values, b, 0, model.branches.get(b).getFromBus());
      double to = loading(values, b, 2, model.branches.get(b).getToBus());
      sample.loadingPercent[b] = (float) (Double.isNaN(from) || to > from ? to : from);
    }
    Decision decision = decisions.get(startMs);
    if (decision != null) {
      sample.objective = decision.getObjective();
      sample.penalizedObjective = decision.getPenalizedObjective();
      sample.frequencyHz = Objects.requireNonNullElse(decision.getFrequencyHz(), Double.NaN);
      for (Move move : decision.getMoves()) {
        Integer unit = model.unitIndex.get(move.getGenerator());
        if (unit != null && move.getKind() == MoveKind.ACTIVE_POWER) {
          sample.setPointMw[unit] = (float) move.getSetPoint();
        }
      }
    }
    return sample;
  }

  private double loading(float[] values, int branch, int offset, String bus) {
    double mw = values[firstFlow + 4 * branch + offset];
    double mvar = values[firstFlow + 4 * branch + offset + 1];
    return model.loadingPercent(branch, Math.sqrt(mw * mw + mvar * mvar), values[model.bus(bus)]);
  }
}
