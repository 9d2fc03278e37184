package io.gridloop.scada.exports;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SortedRowsTest {

  @Test
  void rowsComeOutInOrderHoweverManyRunsTheyTake() {
    Random random = new Random(1);
    long[] last = {Long.MIN_VALUE, 0};
    try (SortedRows rows = new SortedRows(10)) {
      IntStream.range(0, 2000)
          .forEach(i -> rows.add(new SortedRows.Row(random.nextInt(500), i, i)));
      rows.drain(
          row -> {
            assertThat(row.timeMs()).isGreaterThanOrEqualTo(last[0]);
            last[0] = row.timeMs();
            last[1] += row.point();
          });
    }
    assertThat(last[1]).isEqualTo(1999 * 1000);
  }
}
