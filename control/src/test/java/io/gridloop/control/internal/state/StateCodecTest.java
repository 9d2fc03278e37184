package io.gridloop.control.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.internal.windows.Windows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class StateCodecTest {
  private enum Colour {
    RED,
    GREEN
  }

  private sealed interface Shape {}

  private record Dot(int x) implements Shape {}

  private record Word(String text, Colour colour) implements Shape {}

  private record Drawing(
      List<Shape> shapes,
      Map<Long, Double> sizes,
      OptionalDouble width,
      Optional<Word> title,
      boolean done) {}

  private static final class Memory {
    @Stored final Deque<Long> times = new ArrayDeque<>();
    @Stored BitSet bits = new BitSet();
    @Stored double[] values = {};
    int cache = 7;
  }

  @Test
  void aRecordComesBackEqual() {
    Drawing drawing =
        new Drawing(
            List.of(new Word("żółw", Colour.GREEN), new Dot(-3)),
            Map.of(9L, Double.NaN, 2L, -0.0),
            OptionalDouble.of(2),
            Optional.empty(),
            true);
    StateReader in = new StateReader(new StateWriter().put(drawing).toBytes());
    assertThat(in.read(Drawing.class)).isEqualTo(drawing);
    assertThat(in.isAtEnd()).isTrue();
  }

  @Test
  void ofAnObjectOnlyTheMarkedFieldsAreStored() {
    Memory written = new Memory();
    written.times.addAll(List.of(5L, 1L));
    written.bits.set(70);
    written.values = new double[] {1.5};
    written.cache = 0;
    Memory read = new Memory();
    new StateReader(new StateWriter().put(written).toBytes()).fill(read);
    assertThat(read.times).containsExactly(5L, 1L);
    assertThat(read.bits).isEqualTo(written.bits);
    assertThat(read.values).containsExactly(1.5);
    assertThat(read.cache).isEqualTo(7);
  }

  /** If it fails, the format has changed; see {@link ReleasedLayouts}. */
  @Test
  void todaysLayoutIsTheOneOnRecord() throws ClassNotFoundException, IOException {
    String stages = "io.gridloop.control.internal.";
    List<String> today =
        Layout.of(
                Class.forName(stages + "topology.TopologyHistory$Models"),
                Class.forName(stages + "topology.ChangedModel$Changes"),
                Windows.class,
                Class.forName(stages + "Pipeline"))
            .lines();
    Files.write(Path.of("target/state-layout.txt"), today);
    assertThat(today).isEqualTo(Files.readAllLines(Path.of("src/test/resources/state-layout.txt")));
  }
}
