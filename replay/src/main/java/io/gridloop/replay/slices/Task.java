package io.gridloop.replay.slices;

import io.gridloop.control.Settings;
import io.gridloop.job.Wire;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A slice to decide on, for some grids under each of the settings.
 *
 * @param seed the lanes' latest states that are known to be right, from before the slice or at its
 *     start
 */
@SuppressWarnings("ArrayRecordComponent") // It is only passed on, never compared.
public record Task(Slice slice, List<String> gridIds, List<Settings> variants, byte[] seed) {
  /** By grid, and then by variant. */
  static List<Lane> lanes(List<String> gridIds, int variants) {
    return gridIds.stream()
        .flatMap(id -> IntStream.range(0, variants).mapToObj(variant -> new Lane(id, variant)))
        .toList();
  }

  public void write(DataOutputStream out) throws IOException {
    out.writeInt(slice.index());
    for (long levelMs : new long[] {slice.warmMs(), slice.startMs(), slice.endMs()}) {
      out.writeLong(levelMs);
    }
    out.writeInt(gridIds.size());
    for (String id : gridIds) {
      out.writeUTF(id);
    }
    out.writeInt(variants.size());
    for (Settings settings : variants) {
      out.writeUTF(
          settings.changes().entrySet().stream()
              .map(entry -> entry.getKey() + "=" + entry.getValue() + "\n")
              .collect(Collectors.joining()));
    }
    Wire.put(out, seed);
  }

  public static Task read(DataInputStream in) throws IOException {
    Slice slice = new Slice(in.readInt(), in.readLong(), in.readLong(), in.readLong());
    List<String> gridIds = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      gridIds.add(in.readUTF());
    }
    List<Settings> variants = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      variants.add(
          Settings.DEFAULTS.with(
              in.readUTF()
                  .lines()
                  .map(line -> line.split("=", 2))
                  .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]))));
    }
    return new Task(slice, gridIds, variants, Wire.get(in));
  }
}
