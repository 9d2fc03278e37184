package io.gridloop.replay.slices;

import static java.util.Objects.requireNonNull;

import io.gridloop.grid.text.Table;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Counts the input that could not be used, by cause, with one example of each. */
public final class Refused {
  /** The cause for records that could not be decoded. */
  static final String UNDECODABLE = "";

  private final SortedMap<String, Long> counts = new TreeMap<>();
  private final Map<String, String> examples = new HashMap<>();

  void add(String cause, long count, String example) {
    counts.merge(cause, count, Long::sum);
    examples.putIfAbsent(cause, example.substring(0, Math.min(example.length(), 1000)));
  }

  void write(DataOutputStream out) throws IOException {
    out.writeInt(counts.size());
    for (Map.Entry<String, Long> count : counts.entrySet()) {
      out.writeUTF(count.getKey());
      out.writeLong(count.getValue());
      out.writeUTF(requireNonNull(examples.get(count.getKey())));
    }
  }

  void addFrom(DataInputStream in) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      add(in.readUTF(), in.readLong(), in.readUTF());
    }
  }

  /** A sentence for each cause. */
  public List<String> remarks() {
    return counts.entrySet().stream()
        .map(
            count ->
                count.getValue()
                    + (count.getKey().equals(UNDECODABLE)
                        ? " records could not be decoded; the live rejected topic has them."
                        : " readings were refused ("
                            + Table.key(count.getKey()).replace('_', ' ')
                            + "), such as: "
                            + examples.get(count.getKey())))
        .toList();
  }
}
