package io.gridloop.streams.processing;

import static io.gridloop.streams.testing.Records.START;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gridloop.cluster.EmbeddedRegistry;
import io.gridloop.control.Settings;
import io.gridloop.scada.GridRecords;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Delivery;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.InputRange;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.schemas.avro.ModelPart;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.schemas.avro.Violation;
import io.gridloop.schemas.avro.WindowClosure;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.Pulse;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.Relayed;
import io.gridloop.streams.store.StoredGrid;
import io.gridloop.streams.testing.Drivers;
import io.gridloop.streams.testing.Records;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The topology under a clock that the test owns, with a real registry. */
class ControlTopologyTest {
  private static final Topics TOPICS = Topics.DEFAULT;

  @TempDir Path folder;
  private final Metrics metrics = new Metrics();
  private EmbeddedRegistry registry;
  private Connection connection;
  private TopologyTestDriver driver;
  private Instant now = START;

  @BeforeEach
  void startRegistry() {
    registry = new EmbeddedRegistry(folder.resolve("r.json"), "127.0.0.1", 0, "");
    connection = Drivers.connect(registry);
  }

  private void start(Mode mode) {
    driver =
        Drivers.start(
            new ControlTopology(
                connection,
                Settings.DEFAULTS,
                mode,
                Pace.LIVE,
                1,
                metrics,
                () -> now.toEpochMilli(),
                new Pulse()),
            folder,
            now);
  }

  @AfterEach
  void stop() {
    driver.close();
    registry.close();
  }

  private void pass(int seconds) {
    now = now.plusSeconds(seconds);
    driver.advanceWallClockTime(Duration.ofSeconds(seconds));
  }

  private void pipe(String topic, String key, byte[] value, Instant logged) {
    driver
        .createInputTopic(topic, new StringSerializer(), new ByteArraySerializer())
        .pipeInput(key, value, logged);
  }

  private void send(String key, SpecificRecord record) {
    Envelope.Kind kind = Envelope.Kind.of(record);
    pipe(kind.topic(TOPICS), key, kind.encode(connection, record), now);
  }

  private void scan(String key, Instant time) {
    Records.scan(time).forEach(record -> send(key, record));
  }

  private <T extends SpecificRecord> List<T> read(String topic, Class<T> type) {
    return Drivers.read(driver, topic, connection.serde(type));
  }

  private List<Decision> decisions() {
    return read(TOPICS.decisions(), Decision.class);
  }

  private List<AgcCommand> commands() {
    return read(TOPICS.commands(), AgcCommand.class);
  }

  private Map<Bytes, byte[]> stored() {
    Map<Bytes, byte[]> entries = new TreeMap<>();
    try (KeyValueIterator<Bytes, byte[]> all =
        driver.<Bytes, byte[]>getKeyValueStore(ControlTopology.STORE).all()) {
      all.forEachRemaining(entry -> entries.put(entry.key, entry.value));
    }
    return entries;
  }

  private void restartWith(Map<Bytes, byte[]> entries) {
    start(Mode.CLOSED_LOOP);
    KeyValueStore<Bytes, byte[]> store = driver.getKeyValueStore(ControlTopology.STORE);
    entries.forEach(store::put);
  }

  @Test
  void itAdvisesUntilAnOperatorClosesTheLoopAndOnlyWatchesWhenOff() {
    start(Mode.ADVISORY);
    send("g", Records.model(START));
    scan("g", now);
    for (Mode mode : List.of(Mode.CLOSED_LOOP, Mode.OFF)) {
      pass(4);
      send("g", new ModeChange(mode, now, "", "", 1));
      scan("g", now);
    }
    List<Decision> decisions = decisions();
    assertThat(decisions)
        .extracting(Decision::getDelivery, decision -> decision.getMoves().isEmpty())
        .containsExactly(
            tuple(Delivery.ADVISORY, false),
            tuple(Delivery.CLOSED_LOOP, false),
            tuple(Delivery.OFF, true));
    assertThat(commands())
        .extracting(AgcCommand::getSequence, AgcCommand::getExpiresAt)
        .containsExactly(tuple(decisions.get(1).getSequence(), START.plusSeconds(12)));
    assertThat(metrics.scrape())
        .contains(
            "gridloop_violations{grid=\"g\"} 1.0",
            "gridloop_state{grid=\"g\",state=\"holding\"} 1.0",
            "gridloop_decision_seconds_count 3");
  }

  @Test
  void aFeedThatRepeatsItsLastTimeGoesStaleLikeASilentOneAndResumes() {
    start(Mode.CLOSED_LOOP);
    send("g", Records.model(START));
    for (int cycle = 0; cycle < 20; cycle++) {
      scan("g", START);
      pass(4);
    }
    scan("g", now);
    assertThat(decisions())
        .extracting(Decision::getState)
        .containsExactly(GridState.CORRECTING, GridState.STALE, GridState.CORRECTING);
  }

  @Test
  void oldDataThatARelayHasJustWrittenGetsNoCommandsAndShowsInTheClock() {
    start(Mode.CLOSED_LOOP);
    send("g", Records.model(START));
    pass(3600);
    for (Measurement record : Records.scan(START)) {
      driver
          .createInputTopic(
              TOPICS.measurements(), new StringSerializer(), new ByteArraySerializer())
          .pipeInput(
              new TestRecord<>(
                  "g",
                  Envelope.Kind.MEASUREMENT.encode(connection, record),
                  new RecordHeaders()
                      .add(Relayed.age(record, now.toEpochMilli(), Duration.ofSeconds(5))),
                  now));
    }
    assertThat(decisions()).extracting(Decision::getDelivery).containsExactly(Delivery.BACKLOG);
    assertThat(commands()).isEmpty();
    assertThat(metrics.scrape()).contains("gridloop_clock_offset_seconds{grid=\"g\"} -3600.0");
  }

  /** The record, as a producer would write it whose schema is new to the controller. */
  private byte[] underNewId(SpecificRecord record) {
    Schema schema = new Schema.Parser().parse(record.getSchema().toString());
    schema.addProp("revision", "later");
    int id =
        new RegistryClient("http://127.0.0.1:" + registry.port())
            .register("later-" + schema.getName(), schema);
    return ByteBuffer.wrap(Envelope.Kind.of(record).encode(connection, record))
        .putInt(1, id)
        .array();
  }

  @Test
  void aRegistryOutageBlocksNoGridAndLosesNoModel() {
    start(Mode.CLOSED_LOOP);
    byte[] model = underNewId(Records.model(START));
    byte[] reading = underNewId(Records.scan(START).get(0));
    send("sound", Records.model(START));
    int port = registry.port();
    registry.close();
    pipe(TOPICS.topology(), "waiting", model, now);
    send("waiting", GridRecords.switching("branch-1", false, START));
    pipe(TOPICS.measurements(), "sound", reading, now);
    scan("sound", now);
    assertThat(commands()).hasSize(1);
    assertThat(read(TOPICS.rejected(), RejectedRecord.class))
        .extracting(RejectedRecord::getCause, RejectedRecord::getTopic)
        .containsExactly(tuple(RejectionCause.UNKNOWN_SCHEMA, TOPICS.measurements()));

    Map<Bytes, byte[]> entries = stored();
    driver.close();
    restartWith(entries);
    registry = new EmbeddedRegistry(folder.resolve("r.json"), "127.0.0.1", port, "");
    pass(1);
    scan("waiting", START);
    assertThat(decisions())
        .extracting(Decision::getTopologyVersion)
        .as("the model, and the switching that waited behind it")
        .containsExactly(2L);
  }

  @Test
  void aModeThatCannotBeReadYetOpensTheLoopAndOffNeedsNoRegistry() {
    start(Mode.CLOSED_LOOP);
    byte[] unreadable = underNewId(new ModeChange(Mode.OFF, now, "", "", 1));
    send("g", Records.model(START));
    registry.close();
    pipe(TOPICS.modes(), "g", unreadable, now);
    scan("g", now);
    // As this release writes it. Every later one must read it.
    pipe(
        TOPICS.modes(),
        "g",
        HexFormat.of().parseHex("c301e0202d52da0de9c00080a4ecdf9567000002"),
        now);
    pass(4);
    scan("g", now);
    assertThat(decisions())
        .extracting(Decision::getDelivery)
        .containsExactly(Delivery.ADVISORY, Delivery.OFF);
  }

  @Test
  void aBacklogIsDecidedOnWithoutCommands() {
    start(Mode.CLOSED_LOOP);
    send("g", Records.model(START));
    pass(60);
    Records.scan(START)
        .forEach(
            record ->
                pipe(
                    TOPICS.measurements(),
                    "g",
                    Envelope.Kind.MEASUREMENT.encode(connection, record),
                    START));
    assertThat(decisions()).extracting(Decision::getDelivery).containsExactly(Delivery.BACKLOG);
    assertThat(commands()).isEmpty();
  }

  @Test
  void inputThatStopsClosesItsLastWindowGoesStaleAndResumes() {
    start(Mode.CLOSED_LOOP);
    send("g", Records.model(START));
    scan("g", now);
    pass(4);
    send("g", Records.scan(now).get(0));
    IntStream.range(0, 200).forEach(second -> pass(1));
    scan("g", now);
    assertThat(decisions())
        .extracting(Decision::getClosedBy, Decision::getState)
        .containsExactly(
            tuple(WindowClosure.COMPLETE, GridState.CORRECTING),
            tuple(WindowClosure.WATCHDOG, GridState.CORRECTING),
            tuple(WindowClosure.WATCHDOG, GridState.STALE),
            tuple(WindowClosure.COMPLETE, GridState.CORRECTING));
  }

  @Test
  void emptyRecordsDoNotHideSilence() {
    start(Mode.CLOSED_LOOP);
    send("g", Records.model(START));
    scan("g", now);
    for (int second = 0; second < 30; second++) {
      pass(1);
      send("g", new Measurement("gateway", List.of(), null, 1));
    }
    assertThat(decisions()).extracting(Decision::getState).endsWith(GridState.STALE);
  }

  @Test
  void onlySoManyGridsMayWaitForAModel() {
    start(Mode.ADVISORY);
    IntStream.range(0, 1005)
        .forEach(i -> send("stray-" + i, new ModeChange(Mode.OFF, now, "", "", 1)));
    send("g", Records.model(START));
    assertThat(StoredGrid.gridIds(driver.getKeyValueStore(ControlTopology.STORE)))
        .hasSize(1001)
        .contains("g");
  }

  @Test
  void badRecordsAreRejectedWithCauseAndOriginAndHarmNothing() {
    start(Mode.CLOSED_LOOP);
    send("g", Records.model(START));
    byte[] good = Envelope.Kind.MEASUREMENT.encode(connection, Records.scan(now).get(0));
    pipe(TOPICS.measurements(), "g", "not avro".getBytes(UTF_8), now);
    pipe(TOPICS.measurements(), "g", new byte[] {0, 0, 0, 9, 9}, now);
    pipe(TOPICS.measurements(), null, good, now);
    pipe(TOPICS.measurements(), "g", null, now);
    pipe(TOPICS.measurements(), "nobody", good, now);
    send("g", Records.of("bus-4", now, Map.of(Quantity.V_PU, Double.NaN)));
    send("g", Records.of("bus-44", now, Map.of(Quantity.V_PU, 1.0)));
    send("g", Records.of("bus-4", Instant.EPOCH, Map.of(Quantity.V_PU, 0.5)));
    send(
        "g",
        Records.of("bus-4", Instant.parse("2099-01-01T00:00:00Z"), Map.of(Quantity.V_PU, 0.5)));
    send(
        "g",
        new TopologyChange(
            now, new ModelPart("bad", 0, 1, 100.0, "nowhere", List.of(), List.of(), List.of()), 1));
    scan("g", now);

    List<RejectedRecord> rejected = read(TOPICS.rejected(), RejectedRecord.class);
    assertThat(rejected)
        .extracting(RejectedRecord::getCause)
        .containsExactly(
            RejectionCause.NOT_AVRO,
            RejectionCause.UNKNOWN_SCHEMA,
            RejectionCause.NO_KEY,
            RejectionCause.NO_VALUE,
            RejectionCause.UNKNOWN_GRID,
            RejectionCause.INVALID_VALUE,
            RejectionCause.UNKNOWN_ELEMENT,
            RejectionCause.IMPLAUSIBLE_TIME,
            RejectionCause.IMPLAUSIBLE_TIME,
            RejectionCause.INVALID_MODEL);
    assertThat(rejected.get(4))
        .extracting(RejectedRecord::getTopic, RejectedRecord::getOffset, RejectedRecord::getValue)
        .containsExactly(TOPICS.measurements(), 4L, ByteBuffer.wrap(good));
    assertThat(metrics.scrape())
        .contains("gridloop_rejected_total{cause=\"implausible_time\"} 2.0");
    assertThat(decisions())
        .singleElement()
        .satisfies(
            decision ->
                assertThat(decision.getViolations())
                    .extracting(Violation::getElement)
                    .containsExactly("branch-3"));
  }

  @Test
  void strayKeysAndFloodsDoNotGrowTheStore() {
    start(Mode.ADVISORY);
    send("g", Records.model(START));
    Measurement same = Records.scan(now).get(0);
    for (int i = 0; i < 12_000; i++) {
      send(i % 10 == 0 ? "stray-" + i : "g", same);
    }
    assertThat(stored().values().stream().mapToInt(value -> value.length).sum())
        .isLessThan(300_000);
    assertThat(StoredGrid.gridIds(driver.getKeyValueStore(ControlTopology.STORE)))
        .containsExactly("g");
  }

  @Test
  void gridsWithClocksYearsApartDoNotAffectEachOther() {
    start(Mode.CLOSED_LOOP);
    Instant past = Instant.parse("2004-01-01T00:00:00Z");
    send("old", Records.model(past));
    send("new", Records.model(START));
    for (int second = 0; second < 20; second += 4) {
      for (int i = 0; i < 12; i++) {
        send("new", Records.scan(START.plusSeconds(second)).get(i));
        send("old", Records.scan(past.plusSeconds(second)).get(i));
      }
      pass(4);
    }
    assertThat(decisions())
        .hasSize(10)
        .allMatch(decision -> decision.getClosedBy() == WindowClosure.COMPLETE);
    assertThat(commands()).hasSize(10);
  }

  @Test
  void aRestartInMidWindowLosesNoReading() {
    start(Mode.CLOSED_LOOP);
    send("g", Records.model(START));
    scan("g", now);
    long first = decisions().get(0).getSequence();
    pass(4);
    Records.scan(now).subList(0, 11).forEach(record -> send("g", record));
    Map<Bytes, byte[]> entries = stored();
    driver.close();
    finishSecondScan(entries, first);
  }

  /**
   * The fixture is the store of the test above, as format version 1 wrote it. It must open for
   * ever.
   */
  @Test
  void aStoreOfFormatVersionOneOpens() throws IOException {
    now = START.plusSeconds(4);
    finishSecondScan(
        Files.readAllLines(SharedData.ROOT.resolve("streams-app/src/test/resources/store-v1.txt"))
            .stream()
            .map(line -> line.split(" ", 2))
            .collect(
                Collectors.toMap(
                    pair -> Bytes.wrap(HexFormat.of().parseHex(pair[0])),
                    pair -> Base64.getDecoder().decode(pair[1]))),
        START.toEpochMilli());
  }

  private void finishSecondScan(Map<Bytes, byte[]> entries, long firstSequence) {
    restartWith(entries);
    send("g", Records.scan(now).get(11));
    assertThat(decisions())
        .singleElement()
        .satisfies(
            decision -> {
              assertThat(decision)
                  .extracting(
                      Decision::getClosedBy,
                      Decision::getState,
                      Decision::getPreviousSequence,
                      Decision::getDataAgeS)
                  .containsExactly(
                      WindowClosure.COMPLETE, GridState.CORRECTING, firstSequence, 0.0);
              assertThat(decision.getInputs().get(0))
                  .isEqualTo(new InputRange(TOPICS.measurements(), 0, 12L, 22L));
            });
  }
}
