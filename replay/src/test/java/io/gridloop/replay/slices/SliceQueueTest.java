package io.gridloop.replay.slices;

import static io.gridloop.streams.testing.Records.START;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.Settings;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.RatingChange;
import io.gridloop.schemas.avro.RatingSpec;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.TemporaryRatingSpec;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.streams.records.Input;
import io.gridloop.streams.store.GridSession;
import io.gridloop.streams.testing.Records;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds slices, as workers decide them, to one controller that takes the whole history. */
class SliceQueueTest {

  private static final int CYCLES = 400;

  private record Logged(SpecificRecord record, long receivedMs) {}

  private record Outcome(List<Decision> decisions, List<String> refusals) {}

  /**
   * Cycles 100 to 260 are overloaded, with a longer rating from 200 on. A second model, bad
   * readings, a silence and a source that lags come too.
   */
  private static List<Logged> history(double noise, double loss, int temporaryS) {
    Random random = new Random(1);
    double limit = Records.GRID.branches().get(2).rating().limit();
    IntFunction<RatingSpec> tight =
        durationS ->
            RatingSpec.newBuilder()
                .setLimit(limit + 4.9)
                .setTemporary(
                    durationS == 0
                        ? List.of()
                        : List.of(new TemporaryRatingSpec(2 * limit, (double) durationS)))
                .build();
    Map<Integer, Optional<RatingSpec>> ratings =
        Map.of(
            0,
            Optional.empty(),
            100,
            Optional.of(tight.apply(temporaryS)),
            200,
            Optional.of(tight.apply(8 * temporaryS)),
            260,
            Optional.empty());
    List<Logged> history = new ArrayList<>();
    for (int cycle = 0; cycle < CYCLES; cycle++) {
      Instant time = START.plusSeconds(4L * cycle);
      List<SpecificRecord> records = new ArrayList<>();
      if (cycle == 0 || cycle == 330) {
        records.add(Records.model(time));
      }
      if (ratings.containsKey(cycle)) {
        records.add(
            new TopologyChange(
                time, new RatingChange("branch-3", ratings.get(cycle).orElse(null)), 1));
      }
      if (cycle % 37 == 0) {
        records.add(Records.of("bus-99", time, Map.of(Quantity.V_PU, 1.0)));
      }
      if (cycle < 300 || cycle > 303) {
        long lagMs = noise > 0 && cycle >= 130 && cycle < 230 ? 9000 : 0;
        Records.scan(time).stream()
            .filter(record -> random.nextDouble() >= loss)
            .forEach(record -> records.add(blurred(record, noise, lagMs, random)));
      }
      records.forEach(record -> history.add(new Logged(record, time.toEpochMilli())));
    }
    return history;
  }

  private static Measurement blurred(Measurement exact, double noise, long lagMs, Random random) {
    return new Measurement(
        exact.getSource(),
        exact.getReadings().stream()
            .map(
                reading ->
                    new Reading(
                        reading.getElement(),
                        reading.getQuantity(),
                        reading.getValue() * (1 + noise * random.nextGaussian()),
                        reading
                            .getTime()
                            .plusMillis(
                                random.nextInt(2)
                                    - (reading.getElement().equals("branch-3") ? lagMs : 0)),
                        reading.getQuality()))
            .toList(),
        null,
        1);
  }

  private static Decision unlinked(Decision decision) {
    return Decision.newBuilder(decision).setInputs(List.of()).setPreviousSequence(null).build();
  }

  private static Outcome whole(List<Logged> history) {
    Outcome outcome = new Outcome(new ArrayList<>(), new ArrayList<>());
    try (GridSession session = new GridSession(Settings.DEFAULTS)) {
      Runnable decide =
          () -> {
            while (session.controller().hasCycle()) {
              outcome
                  .decisions()
                  .add(
                      unlinked(
                          session
                              .poll(Cycle.Delivery.ADVISORY, Deadline.NONE)
                              .orElseThrow()
                              .decision()));
            }
          };
      for (Logged logged : history) {
        session
            .accept(logged.record(), logged.receivedMs())
            .forEach(refusal -> outcome.refusals().add(refusal.detail()));
        decide.run();
      }
      session.controller().finish();
      decide.run();
    }
    return outcome;
  }

  private static Log log(List<Logged> history) {
    return (topologyFromMs, readingsFromMs) -> {
      Map<Long, Long> counts = new HashMap<>();
      return history.stream()
          .filter(
              logged ->
                  logged.receivedMs()
                      >= (logged.record() instanceof Measurement ? readingsFromMs : topologyFromMs))
          .map(
              logged ->
                  new Log.Entry(
                      new Log.Place(
                          logged.receivedMs(),
                          counts.merge(logged.receivedMs(), 1L, Long::sum) - 1),
                      "g",
                      logged.receivedMs(),
                      () -> Input.of(logged.record())))
          .iterator();
    };
  }

  /**
   * Every slice is taken before any is done, as with a worker for each. Returns how many were done
   * again.
   */
  private static int assertSameAsWhole(List<Logged> history, int count, int warmCycles) {
    IntToLongFunction startMs =
        index ->
            index == count ? Long.MAX_VALUE : START.toEpochMilli() + 4000L * CYCLES * index / count;
    List<Slice> slices =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    new Slice(
                        i,
                        startMs.applyAsLong(i) - 4000L * warmCycles,
                        startMs.applyAsLong(i),
                        startMs.applyAsLong(i + 1)))
            .toList();
    Outcome whole = whole(history);
    assertThat(whole.decisions())
        .extracting(Decision::getState)
        .contains(GridState.SECURE, GridState.CORRECTING);
    try (SliceQueue queue =
        new SliceQueue(List.of("g", "silent"), List.of(Settings.DEFAULTS), slices)) {
      CountDownLatch taken = new CountDownLatch(count);
      queue.employ((task, result) -> false);
      IntStream.range(0, count)
          .mapToObj(
              i ->
                  CompletableFuture.runAsync(
                      () ->
                          queue.employ(
                              (task, result) -> {
                                taken.countDown();
                                Uninterruptibles.awaitUninterruptibly(taken);
                                return SliceRun.run(task, log(history), result, () -> {}) >= 0;
                              }),
                      work -> new Thread(work).start()))
          .toList()
          .forEach(CompletableFuture::join);
      queue.check();
      List<String> lines = new ArrayList<>();
      queue.read(new Lane("g", 0), (line, decision) -> lines.add(new String(line, UTF_8).strip()));
      assertThat(lines).isEqualTo(whole.decisions().stream().map(Decision::toString).toList());
      assertThat(queue.lanes()).containsExactly(new Lane("g", 0));
      assertThat(queue.remarks())
          .singleElement()
          .asString()
          .startsWith(whole.refusals().size() + " readings were refused");
      return queue.redone() - 1;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, 0, 1, 30",
    "0, 0, 0, 20, 0",
    "0, 0.1, 120, 9, 30",
    "0.003, 0, 0, 9, 2",
    "0.003, 0.3, 120, 5, 30"
  })
  void slicesDecideAndRefuseAsOneControllerDoes(
      double noise, double loss, int temporaryS, int slices, int warmCycles) {
    assertSameAsWhole(history(noise, loss, temporaryS), slices, warmCycles);
  }

  @Test
  void aWarmUpSparesTheSlicesOfSoundDataASecondRun() {
    assertThat(assertSameAsWhole(history(0, 0, 0), 9, 30)).isZero();
    assertThat(assertSameAsWhole(history(0, 0, 0), 9, 0)).isGreaterThanOrEqualTo(8);
  }
}
