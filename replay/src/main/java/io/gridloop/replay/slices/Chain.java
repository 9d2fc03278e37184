package io.gridloop.replay.slices;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Settings;
import io.gridloop.job.Wire;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The slices of one group of grids, which are accepted in order. One is accepted if its lanes began
 * in the very states in which its predecessor's ended. Otherwise it is done again, from those.
 */
final class Chain {
  private record Result(SliceFile file, String startDigest, int seededAt) {}

  final List<String> gridIds;
  final List<SliceFile> accepted = new ArrayList<>();

  private final List<Slice> slices;
  private final List<Settings> variants;
  private final Refused refused;
  private final BitSet wanted = new BitSet();
  private final Map<Integer, Result> waiting = new HashMap<>();
  private byte[] seed;
  private String seedDigest = "";
  private int missesInARow;

  Chain(List<String> gridIds, List<Slice> slices, List<Settings> variants, Refused refused) {
    this.gridIds = gridIds;
    this.slices = slices;
    this.variants = variants;
    this.refused = refused;
    seed = LaneState.toBytes(Collections.nCopies(gridIds.size() * variants.size(), LaneState.NEW));
    wanted.set(0, slices.size());
  }

  /** How far the first slice that wants a worker is ahead of those accepted; -1 if none does. */
  int lead() {
    int first = wanted.nextSetBit(accepted.size());
    return first < 0 ? -1 : first - accepted.size();
  }

  Task take() {
    int index = wanted.nextSetBit(accepted.size());
    wanted.clear(index);

    return new Task(slices.get(index), gridIds, variants, seed);
  }

  void giveBack(int index) {
    wanted.set(index);
  }

  /** {@code seededAt} is how many slices had been accepted when the task was taken. */
  void finish(int index, int seededAt, SliceFile file, String startDigest) {
    waiting.put(index, new Result(file, startDigest, seededAt));
    for (int next = accepted.size(); waiting.containsKey(next); next = accepted.size()) {
      Result result = requireNonNull(waiting.get(next));
      if (result.seededAt() == next || result.startDigest().equals(seedDigest)) {
        missesInARow = result.seededAt() == next ? missesInARow : 0;
        accept(requireNonNull(waiting.remove(next)).file());
      } else {
        miss(next);
      }
    }
  }

  private void accept(SliceFile file) {
    SliceFile.Summary summary = file.summary();
    accepted.add(file);
    seed = summary.endStates();
    seedDigest = summary.endDigest();
    Wire.read(
        summary.refused(),
        in -> {
          refused.addFrom(in);
          return refused;
        });
  }

  /**
   * Misses in a row mean a lasting memory that the seeds lacked, so the slices ahead have missed
   * too.
   */
  private void miss(int index) {
    discard(index);
    wanted.set(index);
    if (++missesInARow >= 2) {
      for (int later : List.copyOf(waiting.keySet())) {
        discard(later);
        wanted.set(later);
      }
    }
  }

  private void discard(int index) {
    Result result = waiting.remove(index);
    if (result != null) {
      result.file().delete();
    }
  }
}
