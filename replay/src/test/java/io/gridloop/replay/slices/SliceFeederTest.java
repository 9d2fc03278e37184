package io.gridloop.replay.slices;

import static io.gridloop.streams.testing.Records.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.cluster.EmbeddedRegistry;
import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.Settings;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.RatingChange;
import io.gridloop.schemas.avro.RatingSpec;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.TemporaryRatingSpec;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.processing.ControlTopology;
import io.gridloop.streams.processing.Pace;
import io.gridloop.streams.records.Input;
import io.gridloop.streams.store.GridSession;
import io.gridloop.streams.store.StoredGrid;
import io.gridloop.streams.testing.Drivers;
import io.gridloop.streams.testing.Records;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds slices, as the topology decides them, to one controller that takes the whole history. */
class SliceFeederTest {
  private static final Topics TOPICS = Topics.DEFAULT;
  private static final int CYCLES = 400;

  @TempDir Path folder;
  private final List<TestRecord<String, byte[]>> written = new ArrayList<>();
  private EmbeddedRegistry registry;
  private Connection connection;

  private record Logged(SpecificRecord record, long receivedMs) {}

  private record Outcome(List<Decision> decisions, List<String> refusals) {}

  @BeforeEach
  void start() {
    registry = new EmbeddedRegistry(folder.resolve("r.json"), "127.0.0.1", 0, "");
    connection = Drivers.connect(registry);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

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

  /** Returns how many decisions the feeder expects. */
  private long slice(List<Logged> history, int steps) {
    try (SliceFeeder feeder =
        new SliceFeeder(
            (key, payload) ->
                written.add(
                    new TestRecord<>(
                        key, payload.value(), new RecordHeaders(payload.headers()), START)),
            Settings.DEFAULTS,
            steps,
            index -> "slice-" + index)) {
      for (int i = 0; i < history.size(); i++) {
        Logged logged = history.get(i);
        feeder.feed(
            Input.of(logged.record()),
            () -> SliceFeeder.Payload.of(connection, logged.record(), logged.receivedMs()),
            logged.receivedMs(),
            (double) i / history.size());
      }
      return feeder.finish();
    }
  }

  private Outcome decideSlices() {
    ControlTopology topology =
        new ControlTopology(
            connection,
            Settings.DEFAULTS,
            Mode.ADVISORY,
            Pace.REPLAY,
            1,
            new Metrics(),
            () -> 0,
            () -> false);
    try (TopologyTestDriver driver = Drivers.start(topology, folder, START)) {
      TestInputTopic<String, byte[]> input =
          driver.createInputTopic(
              TOPICS.rerouted(), new StringSerializer(), new ByteArraySerializer());
      written.forEach(input::pipeInput);
      assertThat(StoredGrid.gridIds(driver.getKeyValueStore(ControlTopology.STORE)))
          .as("slices that left state")
          .isEmpty();
      return new Outcome(
          Drivers.read(driver, TOPICS.decisions(), connection.serde(Decision.class)).stream()
              .map(SliceFeederTest::unlinked)
              .toList(),
          Drivers.read(driver, TOPICS.rejected(), connection.serde(RejectedRecord.class)).stream()
              .map(RejectedRecord::getDetail)
              .toList());
    }
  }

  private long sliceCount() {
    return written.stream().map(TestRecord::key).distinct().count();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, 0, 1",
    "0, 0, 0, 400",
    "0, 0.1, 120, 9",
    "0.003, 0, 0, 9",
    "0.003, 0.3, 120, 5"
  })
  void slicesDecideAndRefuseAsOneControllerDoes(
      double noise, double loss, int temporaryS, int steps) {
    List<Logged> history = history(noise, loss, temporaryS);
    Outcome whole = whole(history);
    assertThat(whole.refusals()).hasSize(11);
    assertThat(whole.decisions())
        .extracting(Decision::getState)
        .contains(GridState.SECURE, GridState.CORRECTING);

    assertThat(slice(history, steps)).isEqualTo(whole.decisions().size());
    assertThat(sliceCount()).isBetween((long) Math.min(steps, 4), steps == 1 ? 1L : CYCLES);
    Outcome sliced = decideSlices();
    assertThat(sliced.refusals()).isEqualTo(whole.refusals());
    assertThat(sliced.decisions()).containsExactlyElementsOf(whole.decisions());
  }

  @Test
  void anIncidentIsSpreadOverManySlicesAndReadingsShareRecords() {
    List<Logged> history = history(0, 0, 0);
    slice(history, 2);
    assertThat(sliceCount()).isGreaterThan(160 / 16);
    assertThat(written.size()).isLessThan(CYCLES);
  }
}
