package io.gridloop.control.internal.estimation;

import io.gridloop.control.Cycle.Flag.Cause;
import io.gridloop.control.internal.fit.Scan;
import io.gridloop.control.internal.meters.Noise;
import io.gridloop.control.internal.meters.Suspect;
import io.gridloop.control.internal.meters.Suspects;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.BusMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Makes every flow answer to the grid around it.
 *
 * <p>A branch whose MW bring no news is <em>carried</em> on by what the others show; see {@link
 * FlowChanges}. Once the carried value has left the last reading behind, that reading is no
 * witness: a fresh one is frozen, and an old one is out of date. A reading that jumps while its
 * loops stay as they were is doubted too. None of this needs a second meter on the branch.
 */
final class CarriedFlows {
  /**
   * The share of a rating by which a reading may be left behind: half of the overload that "secure"
   * may miss.
   */
  private static final double TOLERANCE = 0.015;

  /**
   * So many, since each of thousands of quiet branches is tested in every cycle, and its sigma is
   * rough.
   */
  private static final double NOISE_SIGMAS = 5;

  /**
   * The share of that noise which does not cancel, since the meters that give news change from
   * cycle to cycle.
   */
  private static final double RANDOM_SHARE = 0.3;

  /** The sigma of a carried change, as a share of it. That is how wrong the model may be. */
  private static final double MODEL_ERROR = 0.2;

  /**
   * What a carried value loses each minute, as a share of its rating, to loads that nobody sees.
   */
  private static final double DRIFT = 0.005;

  /**
   * Fewer changed branches and units than this may be nothing but wrong meters: two, if their tags
   * were swapped.
   */
  private static final int WITNESSES_OF_CHANGE = 3;

  /**
   * Since a branch's readings were last believed.
   *
   * @param mw at its from end, then
   * @param jumped whether its readings still change
   */
  private record Lapse(long sinceMs, double mw, boolean jumped) {}

  /** By end, the last reading; NaN if it has had none since it was closed. */
  @Stored private double[] readMw = {};

  /** By branch, at its from end; NaN if it has had no reading. */
  @Stored private double[] carriedMw = {};

  /** By branch, what the noise of other meters has added to that since its own last gave news. */
  @Stored private double[] varianceMw2 = {};

  @Stored private BitSet conducting = new BitSet();
  @Stored private Map<Integer, Double> shiftsDeg = new TreeMap<>();
  @Stored private final SortedMap<Integer, Lapse> lapses = new TreeMap<>();
  @Stored private final Injections injections = new Injections();

  /** Of this cycle: the branches whose readings are taken as they are. */
  private final BitSet anchored = new BitSet();

  /**
   * Takes a frame with its known faults put right. Readings that are left behind become suspects,
   * or are forgotten.
   *
   * @param stepMw by unit, the size of the steps that it has been told to make lately
   */
  void advance(
      Frame frame,
      Grid grid,
      Noise noise,
      Suspects suspects,
      IntToDoubleFunction stepMw,
      BusMatrix matrix) {
    anchored.clear();
    if (carriedMw.length == 0) {
      return;
    }
    if (findSwap(frame, grid, noise, suspects)) {
      return;
    }
    double[] seenMw = new double[carriedMw.length];
    Arrays.setAll(seenMw, b -> news(frame, grid, noise, b));
    double[] shifts = new double[seenMw.length];
    Arrays.setAll(shifts, b -> Math.toRadians(shiftDeg(grid, b) - shiftsDeg.getOrDefault(b, 0.0)));
    FlowChanges changes = new FlowChanges(grid, matrix, shifts);
    IntPredicate lasting = b -> conducting.get(b) && FlowChanges.conducts(grid, b);
    IntPredicate large = b -> Math.abs(seenMw[b]) > 2 * toleranceMw(noise, size(grid, b));
    boolean switched =
        IntStream.range(0, seenMw.length)
            .anyMatch(b -> conducting.get(b) != FlowChanges.conducts(grid, b) || shifts[b] != 0);
    boolean lone =
        !switched && IntStream.range(0, seenMw.length).filter(large).count() < WITNESSES_OF_CHANGE;
    boolean happened =
        switched
            || Arrays.stream(seenMw).filter(Double::isFinite).count()
                    + injections.moved(frame, grid)
                >= WITNESSES_OF_CHANGE;
    findJumps(frame, grid, large, seenMw, lasting, changes);
    // They are no reason to think that the others should have moved.
    IntStream.range(0, seenMw.length)
        .filter(b -> lone && large.test(b))
        .forEach(b -> seenMw[b] = Double.NaN);
    if (happened) {
      carry(frame, grid, noise, seenMw, lasting, changes, stepMw);
    }
    for (int b = 0; b < seenMw.length; b++) {
      if (lasting.test(b) && !anchored.get(b) && !Double.isNaN(carriedMw[b])) {
        judge(frame, grid, noise, suspects, b);
      }
    }
    injections.blame(
        frame,
        suspects,
        g ->
            toleranceMw(
                    noise,
                    Math.min(
                        grid.generators().get(g).rangeMw().max(),
                        100 + Math.abs(frame.reported(frame.points().outputMw(g)))))
                + 2 * noise.spreadMva(throughputMw(grid, grid.busOfGenerator(g))));
  }

  /**
   * If just two branches jump, each to what the other last showed, and no record has switched them,
   * their tags have been swapped.
   */
  private boolean findSwap(Frame frame, Grid grid, Noise noise, Suspects suspects) {
    IntToDoubleFunction now = b -> frame.value(frame.points().flowMw(2 * b));
    IntToDoubleFunction tolerance = b -> 2 * toleranceMw(noise, size(grid, b));
    int[] pair =
        IntStream.range(0, carriedMw.length)
            .filter(
                b ->
                    Math.abs(now.applyAsDouble(b) - readMw[2 * b]) > 2 * tolerance.applyAsDouble(b))
            .limit(3)
            .toArray();
    if (pair.length != 2
        || IntStream.of(0, 1)
            .anyMatch(
                i ->
                    lapses.containsKey(pair[i])
                        || conducting.get(pair[i]) != FlowChanges.conducts(frame.grid(), pair[i])
                        || Math.abs(now.applyAsDouble(pair[i]) - readMw[2 * pair[1 - i]])
                            > tolerance.applyAsDouble(pair[1 - i]))) {
      return false;
    }
    for (int b : pair) {
      lapses.put(b, new Lapse(frame.nowMs(), carriedMw[b], true));
      for (int point = frame.points().flowMw(2 * b);
          point < frame.points().flowMw(2 * b) + 4;
          point++) {
        suspects.convict(
            point, Suspect.leftOut(Cause.UNKNOWN, tolerance.applyAsDouble(b), frame.nowMs()));
      }
    }
    return true;
  }

  /**
   * The change of a branch's MW, if a fresh reading shows one and can be compared with the last;
   * otherwise NaN.
   */
  private double news(Frame frame, Grid grid, Noise noise, int b) {
    for (int end = 2 * b; end < 2 * b + 2; end++) {
      double reading = frame.value(frame.points().flowMw(end));
      if (isFresh(frame, end) && !Double.isNaN(reading) && reading != readMw[end]) {
        Lapse lapse = lapses.get(b);
        double change = (end % 2 == 0 ? reading : -reading) - carriedMw[b];
        anchored.set(
            b,
            lapse == null
                || !lapse.jumped()
                || Math.abs(change)
                    < toleranceMw(noise, size(grid, b))
                        + 2 * sigmaMw(grid, b, lapse, frame.nowMs()));
        // Seen from the other end than last time, it would seem to have changed by its losses.
        return lapse == null && end == lastEnd(b) ? change : Double.NaN;
      }
    }
    return Double.NaN;
  }

  private int lastEnd(int b) {
    return Double.isNaN(readMw[2 * b]) ? 2 * b + 1 : 2 * b;
  }

  private double lastReading(int b) {
    return Double.isNaN(readMw[2 * b]) ? -readMw[2 * b + 1] : readMw[2 * b];
  }

  private static boolean isFresh(Frame frame, int end) {
    return frame.currentMs(frame.points().flowMw(end)) >= frame.window().startMs();
  }

  /**
   * Tests the branch whose angle has changed most, and the next if that one has jumped. Here a
   * reading that stands still is news too.
   */
  private void findJumps(
      Frame frame,
      Grid grid,
      IntPredicate large,
      double[] seenMw,
      IntPredicate lasting,
      FlowChanges changes) {
    for (int round = 1; round < WITNESSES_OF_CHANGE; round++) {
      int b =
          IntStream.range(0, seenMw.length)
              .filter(each -> lasting.test(each) && large.test(each))
              .boxed()
              .max(
                  Comparator.comparingDouble(
                      each -> Math.abs(seenMw[each] / changes.mwPerRad(each))))
              .orElse(-1);
      if (b < 0) {
        return;
      }
      double[] others = seenMw.clone();
      Arrays.setAll(
          others,
          each -> Double.isNaN(others[each]) && standsStill(frame, each) ? 0 : others[each]);
      others[b] = Double.NaN;
      double[] own = new double[grid.buses().size()];
      own[grid.busOfEnd(2 * b)] += seenMw[b];
      own[grid.busOfEnd(2 * b + 1)] -= seenMw[b];
      // Where no loop gainsays it, the branch is given its own change.
      double implied =
          changes
              .solve(
                  others,
                  each -> each == b || (lasting.test(each) && !Double.isNaN(others[each])),
                  own)[b];
      if (Math.abs(implied) > MODEL_ERROR * Math.abs(seenMw[b])) {
        return;
      }
      lapses.put(b, new Lapse(frame.nowMs(), carriedMw[b], true));
      anchored.clear(b);
      seenMw[b] = Double.NaN;
    }
  }

  private boolean standsStill(Frame frame, int b) {
    return isFresh(frame, lastEnd(b))
        && frame.value(frame.points().flowMw(lastEnd(b))) == readMw[lastEnd(b)]
        && !lapses.containsKey(b);
  }

  private void carry(
      Frame frame,
      Grid grid,
      Noise noise,
      double[] seenMw,
      IntPredicate lasting,
      FlowChanges changes,
      IntToDoubleFunction stepMw) {
    double[] knownMw = new double[seenMw.length];
    Arrays.setAll(knownMw, b -> lasting.test(b) ? seenMw[b] : switchedMw(frame, grid, b));
    double[] unexplained = injections.unexplainedMw(frame, grid, knownMw, stepMw);
    IntPredicate carried = b -> lasting.test(b) && !anchored.get(b) && !Double.isNaN(carriedMw[b]);
    if (IntStream.range(0, seenMw.length).anyMatch(carried)) {
      double[] implied = changes.solve(seenMw, lasting, unexplained);
      double[] byAngles =
          noise.flow() == 0
              ? new double[seenMw.length]
              : changes.variances(
                  IntStream.range(0, seenMw.length)
                      .mapToDouble(
                          b -> Double.isNaN(seenMw[b]) ? Double.NaN : noise.flow() * carriedMw[b])
                      .toArray());
      for (int b : IntStream.range(0, seenMw.length).filter(carried).toArray()) {
        double byBalances =
            noise.flow()
                * Math.min(
                    throughputMw(grid, grid.busOfEnd(2 * b)),
                    throughputMw(grid, grid.busOfEnd(2 * b + 1)));
        carriedMw[b] += implied[b];
        // Each reading's error enters two changes, with opposite signs, so the sum grows slowly.
        varianceMw2[b] =
            Math.max(varianceMw2[b], 2 * (byAngles[b] + byBalances * byBalances))
                + RANDOM_SHARE * byAngles[b];
      }
    }
  }

  /** What a branch that has been opened or closed has changed by, as far as that is known. */
  private double switchedMw(Frame frame, Grid grid, int b) {
    double mw =
        conducting.get(b)
            ? -carriedMw[b]
            : FlowChanges.conducts(grid, b) ? frame.value(frame.points().flowMw(2 * b)) : 0;
    return Double.isNaN(mw) ? 0 : mw;
  }

  private void judge(Frame frame, Grid grid, Noise noise, Suspects suspects, int b) {
    Lapse lapse = lapses.getOrDefault(b, new Lapse(frame.nowMs(), lastReading(b), false));
    double tolerance = toleranceMw(noise, size(grid, b)) + NOISE_SIGMAS * Math.sqrt(varianceMw2[b]);
    boolean behind = Math.abs(carriedMw[b] - lastReading(b)) > tolerance;
    if (behind || lapse.jumped() || !frame.has(frame.points().flowMw(lastEnd(b)))) {
      lapses.put(b, lapse);
    } else {
      lapses.remove(b);
    }
    for (int point = frame.points().flowMw(2 * b);
        behind && !lapse.jumped() && point < frame.points().flowMw(2 * b) + 4;
        point++) {
      if (frame.currentMs(point) < frame.window().startMs()) {
        frame.forget(point);
      } else if (frame.reported(point) == frame.earlier(point)) {
        suspects.put(point, Suspect.leftOut(Cause.FROZEN, tolerance / 2, frame.nowMs()));
      }
    }
  }

  /** Its rating, unless that is far off. */
  private double size(Grid grid, int b) {
    return Math.min(grid.ratingMva(b), 100 + 2 * Math.abs(carriedMw[b]));
  }

  /** The root of the squares of a bus's flows, by which their noise goes. */
  private double throughputMw(Grid grid, int bus) {
    return Math.sqrt(
        Arrays.stream(grid.endsAt(bus))
            .mapToDouble(end -> carriedMw[end / 2])
            .filter(Double::isFinite)
            .map(mw -> mw * mw)
            .sum());
  }

  private static double toleranceMw(Noise noise, double size) {
    return TOLERANCE * size + 2 * noise.spreadMva(size / 2);
  }

  private double sigmaMw(Grid grid, int b, Lapse lapse, long nowMs) {
    return Math.sqrt(varianceMw2[b])
        + MODEL_ERROR * Math.abs(carriedMw[b] - lapse.mw())
        + DRIFT * size(grid, b) * (1 + Math.abs(nowMs - lapse.sinceMs()) / 60_000.0);
  }

  /**
   * By point, what stands in for the readings of the branches that are carried. The MVAr are the
   * last ones, and unsure.
   */
  Map<Integer, Scan.Hint> hints(Frame frame, Grid grid) {
    Map<Integer, Scan.Hint> hints = new TreeMap<>();
    lapses.forEach(
        (b, lapse) -> {
          if (!anchored.get(b) && FlowChanges.conducts(grid, b)) {
            int point = frame.points().flowMw(lastEnd(b));
            double sigma = sigmaMw(grid, b, lapse, frame.nowMs());
            hints.put(
                point, new Scan.Hint(lastEnd(b) % 2 == 0 ? carriedMw[b] : -carriedMw[b], sigma));
            hints.put(point + 1, new Scan.Hint(frame.earlier(point + 1), 2 * sigma));
          }
        });
    return hints;
  }

  /**
   * For each branch whose reading has jumped, and is believed all the same: the flow that it has if
   * its loops are right.
   */
  List<Precision.Story> stories(Frame frame, Grid grid) {
    return lapses.entrySet().stream()
        .filter(entry -> entry.getValue().jumped() && frame.hasFlow(lastEnd(entry.getKey())))
        .map(Map.Entry::getKey)
        .map(
            b ->
                new Precision.Story(
                    grid.buses().size() + b,
                    carriedMw[b],
                    (lastEnd(b) % 2 == 0 ? 1 : -1)
                        * frame.value(frame.points().flowMvar(lastEnd(b)))))
        .toList();
  }

  /**
   * Starts anew from the flows that their neighbours give far better than they have been carried.
   */
  void correct(Frame frame, Grid grid, Precision precision) {
    lapses.replaceAll(
        (b, lapse) -> {
          int ordinal = grid.buses().size() + b;
          if (!precision.isDerived(ordinal)
              || 3 * precision.sigmaMva(ordinal, 0) > sigmaMw(grid, b, lapse, frame.nowMs())) {
            return lapse;
          }
          carriedMw[b] = frame.value(frame.points().flowMw(2 * b));
          varianceMw2[b] = 0;
          return new Lapse(frame.nowMs(), carriedMw[b], lapse.jumped());
        });
  }

  /** Takes the frame with the readings that are believed, before they are smoothed. */
  void remember(Frame frame, Grid grid) {
    if (carriedMw.length == 0) {
      carriedMw = new double[grid.branches().size()];
      readMw = new double[2 * carriedMw.length];
      varianceMw2 = new double[carriedMw.length];
    }
    BitSet next = new BitSet();
    shiftsDeg = new TreeMap<>();
    for (int b = 0; b < carriedMw.length; b++) {
      next.set(b, FlowChanges.conducts(grid, b));
      if (shiftDeg(grid, b) != 0) {
        shiftsDeg.put(b, shiftDeg(grid, b));
      }
      boolean afresh = !next.get(b) || !conducting.get(b) || Double.isNaN(carriedMw[b]);
      double from = frame.value(frame.points().flowMw(2 * b));
      double to = frame.value(frame.points().flowMw(2 * b + 1));
      if (afresh || !Double.isNaN(from) || !Double.isNaN(to)) {
        readMw[2 * b] = from;
        readMw[2 * b + 1] = to;
        if (afresh || anchored.get(b)) {
          carriedMw[b] = lastReading(b);
          varianceMw2[b] = 0;
          lapses.remove(b);
        }
      }
    }
    conducting = next;
    injections.remember(frame, grid);
  }

  private static double shiftDeg(Grid grid, int b) {
    return grid.branches().get(b).section().phaseShiftDeg();
  }
}
