package io.gridloop.replay.slices;

import com.github.luben.zstd.Zstd;
import io.gridloop.console.DecisionLog;
import io.gridloop.job.Wire;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.Decision;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * What deciding on a slice gave: blocks of each lane's decisions, and last a block that sums it up.
 * Each block is its lane's position (4 bytes), its packed and its full length (4 each), and zstd.
 */
public record SliceFile(Path path) {
  private static final int SUMMARY = -1;
  private static final int BLOCK_BYTES = 1 << 18;
  private static final AvroSerde<Decision> SERDE = AvroSerde.withoutRegistry(Decision.class);

  /** The digests are those of the lanes' states at the slice's start and end. */
  @SuppressWarnings("ArrayRecordComponent") // It is only passed on, never compared.
  record Summary(String startDigest, String endDigest, byte[] endStates, byte[] refused) {}

  /** The worker does the wording, so that the leader only has to join the slices. */
  static final class Writer implements AutoCloseable {
    private final DataOutputStream out;
    private final Map<Integer, ByteArrayOutputStream> blocks = new TreeMap<>();

    Writer(Path path) throws IOException {
      out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(path)));
    }

    void add(int lane, Decision decision) throws IOException {
      ByteArrayOutputStream block =
          blocks.computeIfAbsent(lane, unused -> new ByteArrayOutputStream());
      DataOutputStream data = new DataOutputStream(block);
      // Links across slices would make equal decisions look different.
      decision.put("previousSequence", null);
      Wire.put(data, DecisionLog.line(decision));
      decision.getMoves().forEach(move -> move.put("effects", List.of()));
      Stream.of("restraints", "deadBuses", "unprotected")
          .forEach(field -> decision.put(field, List.of()));
      Wire.put(data, SERDE.encodeAlone(decision));
      if (block.size() > BLOCK_BYTES) {
        write(lane, block.toByteArray());
        block.reset();
      }
    }

    void finish(byte[] startStates, byte[] endStates, Refused refused) throws IOException {
      for (Map.Entry<Integer, ByteArrayOutputStream> block : blocks.entrySet()) {
        write(block.getKey(), block.getValue().toByteArray());
      }
      write(
          SUMMARY,
          Wire.write(
              data -> {
                data.writeUTF(LaneState.digest(startStates));
                data.writeUTF(LaneState.digest(endStates));
                Wire.put(data, endStates);
                Wire.put(data, Wire.write(refused::write));
              }));
    }

    private void write(int lane, byte[] block) throws IOException {
      byte[] packed = Zstd.compress(block, 1);
      out.writeInt(lane);
      out.writeInt(packed.length);
      out.writeInt(block.length);
      out.write(packed);
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }

  Summary summary() {
    List<Summary> found = new ArrayList<>();
    blocks(
        SUMMARY,
        in -> found.add(new Summary(in.readUTF(), in.readUTF(), Wire.get(in), Wire.get(in))));
    return found.get(0);
  }

  /** Gives each decision as its line of the log, and as a record without its explanation. */
  void read(int lane, BiConsumer<byte[], Decision> action) {
    blocks(
        lane,
        in -> {
          while (in.available() > 0) {
            action.accept(Wire.get(in), SERDE.decode(Wire.get(in), null));
          }
          return lane;
        });
  }

  /** The positions of the lanes that have decisions here. */
  Set<Integer> lanes() {
    return blocks(Integer.MIN_VALUE, in -> in);
  }

  /** Reads one lane's blocks, and returns all the lanes that have any. */
  private Set<Integer> blocks(int wanted, Wire.Reading<?> reading) {
    Set<Integer> lanes = new HashSet<>();
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
      for (int lane = 0; lane != SUMMARY; ) {
        lane = in.readInt();
        int packed = in.readInt();
        int full = in.readInt();
        lanes.add(lane);
        if (lane == wanted) {
          Wire.read(Zstd.decompress(in.readNBytes(packed), full), reading);
        } else {
          in.skipNBytes(packed);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    lanes.remove(SUMMARY);
    return lanes;
  }

  void delete() {
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
