package io.gridloop.streams.processing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.Refusal;
import io.gridloop.control.Setting;
import io.gridloop.control.Telemetry;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.Planning;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.Input;
import io.gridloop.streams.records.Logged;
import io.gridloop.streams.store.GridSession;
import io.gridloop.streams.store.StoredGrid;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Runs the controllers of the grids on one partition.
 *
 * <p>Each record's effects reach the store in the transaction that holds its outputs. The
 * controllers in memory are a cache of the store, and Streams makes a new processor whenever it
 * rolls back.
 */
final class ControlProcessor implements Processor<byte[], byte[], byte[], byte[]>, Intake.Taker {

  private static final Duration WATCHDOG_PERIOD = Duration.ofMillis(250);

  private static final int MAX_GRIDS_WITHOUT_MODEL = 1000;

  private static final class Running {
    final String id;
    final GridSession session;
    final StoredGrid stored;
    final Hurry hurry;
    long lastInputMs;

    /** On the grid's clock: the latest time that has been heard since the last decision. */
    long newestMs;

    Running(String id, GridSession session, StoredGrid stored, long nowMs) {
      hurry = new Hurry(Hurry.ThreadLoad.current(), session.settings().millis(Setting.CYCLE_S));
      this.id = id;
      this.session = session;
      this.stored = stored;
      lastInputMs = nowMs;
    }
  }

  private final ControlTopology app;

  private final Map<String, Running> grids = new HashMap<>();

  @SuppressWarnings("NullAway.Init")
  private ProcessorContext<byte[], byte[]> context;

  @SuppressWarnings("NullAway.Init")
  private KeyValueStore<Bytes, byte[]> store;

  @SuppressWarnings("NullAway.Init")
  private Sinks sinks;

  private @Nullable Intake intake;
  private boolean allLoaded;
  private long lastBacklogMs;

  ControlProcessor(ControlTopology app) {
    this.app = app;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> processorContext) {
    context = processorContext;
    store = context.getStateStore(ControlTopology.STORE);
    sinks = new Sinks(app, context);
    context.schedule(WATCHDOG_PERIOD, PunctuationType.WALL_CLOCK_TIME, this::watch);
    app.pulse().beat(this);
  }

  /** The store is read only once Streams runs the task. */
  private Intake intake() {
    if (intake == null) {
      intake = new Intake(app, sinks, store, this);
    }
    return intake;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    List<Logged> bundle = Bundles.open(record);
    if (bundle.isEmpty()) {
      RecordMetadata place = context.recordMetadata().orElseThrow();
      route(new Logged(record, place.topic(), place.partition(), place.offset()));
    }
    bundle.forEach(this::route);
  }

  private void route(Logged place) {
    Record<byte[], byte[]> record = place.record();
    Envelope envelope = place.envelope();
    byte[] key = record.key();
    if (key == null || key.length == 0 || key.length > Envelope.MAX_KEY_BYTES) {
      sinks.reject(
          record,
          envelope,
          RejectionCause.NO_KEY,
          "the key must be a grid id of 1 to " + Envelope.MAX_KEY_BYTES + " bytes",
          1);
      return;
    }
    if (Connection.homePartition(key, app.partitions()) != place.partition()) {
      sinks.reroute(record, envelope, place.topic());
      return;
    }
    String id = new String(key, UTF_8);
    if (id.indexOf('\uFFFD') >= 0) {
      sinks.reject(record, envelope, RejectionCause.NO_KEY, "the key is not UTF-8 text", 1);
    } else {
      intake().accept(id, place, envelope);
    }
  }

  @Override
  public void miss(String id) {
    Running grid = find(id);
    if (grid != null) {
      grid.session.missed();
    }
  }

  @Override
  public void take(String id, Logged place, Envelope envelope, Input input) {
    Record<byte[], byte[]> record = place.record();
    Running grid = find(id);
    boolean isNew = grid == null;
    long nowMs = context.currentSystemTimeMs();
    if (grid == null) {
      grid = new Running(id, new GridSession(app.settings()), new StoredGrid(store, id), nowMs);
    }
    grid.session.saw(place.topic(), place.partition(), place.offset());
    List<Refusal> refusals = grid.session.accept(input, envelope.receivedMs());
    for (Refusal refusal : refusals) {
      sinks.reject(
          record,
          envelope,
          RejectionCause.valueOf(refusal.cause().name()),
          refusal.detail(),
          refusal.count());
    }
    if (isNew) {
      // A mode or a model's first parts may wait for the rest, but stray keys must not grow the
      // state.
      boolean crowded =
          refusals.isEmpty()
              && !grid.session.controller().hasModel()
              && grids.values().stream()
                      .filter(other -> !other.session.controller().hasModel())
                      .count()
                  >= MAX_GRIDS_WITHOUT_MODEL;
      if (crowded) {
        sinks.reject(
            record,
            envelope,
            RejectionCause.OVER_LIMIT,
            MAX_GRIDS_WITHOUT_MODEL + " grids on this partition are already waiting for a model",
            1);
      }
      if (crowded || !refusals.isEmpty()) {
        grid.session.close();
        return;
      }
      grids.put(id, grid);
    }
    if (input instanceof Input.Readings measurement) {
      int readings = measurement.telemetry().samples().size();
      app.metrics().read(readings);
      grid.hurry.read(readings);
      // Records that are refused, are empty, or repeat a time must not keep the watchdog quiet.
      boolean used =
          refusals.isEmpty()
              ? readings > 0 || measurement.telemetry().heartbeatMs() != Telemetry.NO_HEARTBEAT
              : refusals.stream().mapToInt(Refusal::count).sum() < readings
                  && refusals.get(0).cause() != Refusal.Cause.UNKNOWN_GRID;
      long latestMs = measurement.latestMs();
      boolean closes = grid.session.controller().hasCycle();
      if (closes || (used && latestMs > grid.newestMs)) {
        grid.lastInputMs = nowMs;
        grid.newestMs = latestMs;
      }
      if (closes && app.pace() == Pace.LIVE) {
        app.metrics().clockOffset(id, latestMs - record.timestamp(), app.cycleMs());
      }
    }
    boolean backlog = app.pace() == Pace.LIVE && nowMs - record.timestamp() > app.cycleMs();
    lastBacklogMs = backlog ? nowMs : lastBacklogMs;
    if (grid.session.controller().hasCycle()) {
      decide(grid, Envelope.waitingSinceMs(record));
    } else {
      grid.stored.append(grid.session);
    }
  }

  private @Nullable Running find(String id) {
    Running grid = grids.get(id);
    if (grid == null) {
      StoredGrid stored = new StoredGrid(store, id);
      grid =
          stored
              .load(app.settings())
              .map(session -> new Running(id, session, stored, context.currentSystemTimeMs()))
              .orElse(null);
      if (grid != null) {
        grids.put(id, grid);
      }
    }
    return grid;
  }

  /** Decides on every closed window, and stores the state after them. */
  private void decide(Running grid, long loggedMs) {
    while (grid.session.controller().hasCycle()) {
      app.pulse().beat(this);
      long startNs = System.nanoTime();
      long nowMs = app.wallClock().getAsLong();
      Cycle.Delivery delivery = delivery(grid, nowMs - loggedMs);
      Deadline deadline =
          app.pace() == Pace.LIVE
              ? grid.hurry.deadline(delivery == Cycle.Delivery.BACKLOG, startNs)
              : Deadline.NONE;
      long fallbacks = grid.session.controller().solverFallbacks();
      GridSession.Output output = grid.session.poll(delivery, deadline).orElseThrow();
      app.metrics().solverFellBack(grid.session.controller().solverFallbacks() - fallbacks);

      long tookNs = System.nanoTime() - startNs;
      grid.hurry.decided(startNs, tookNs, output.decision().getPlanning() == Planning.HURRIED);
      app.metrics().decided(grid.id, output.decision(), tookNs, nowMs - loggedMs);
      sinks.decision(grid.id, output.decision());
      if (output.command().isPresent()) {
        sinks.command(grid.id, output.command().get());
        // A command is invisible until it is committed. When records are queueing, though, a
        // transaction for each grid would hold up all the others.
        if (nowMs - loggedMs < StreamsRunner.COMMIT_INTERVAL_MS) {
          context.commit();
        }
      }
    }
    grid.stored.save(grid.session);
  }

  private Cycle.Delivery delivery(Running grid, long ageMs) {
    return grid.session.delivery(
        intake().isModeInDoubt(grid.id)
            ? Mode.ADVISORY
            : grid.session.mode().orElse(app.defaultMode()),
        app.pace() == Pace.LIVE ? ageMs : 0);
  }

  /**
   * While the partition is catching up, a grid's silence may only mean that its turn has not come.
   */
  private void watch(long nowMs) {
    app.pulse().beat(this);
    intake().retry();
    if (app.pace() != Pace.LIVE) {
      return;
    }
    if (!allLoaded) {
      StoredGrid.gridIds(store).forEach(this::find);
      allLoaded = true;
    }
    for (Running grid : grids.values()) {
      OptionalLong delayMs = grid.session.controller().watchdogDelayMs();
      if (delayMs.isPresent()
          && nowMs - Math.max(grid.lastInputMs, lastBacklogMs) > delayMs.getAsLong()) {
        grid.session.controller().closeByWatchdog();
        decide(grid, nowMs);
      }
    }
  }

  private void drop(Running grid) {
    grid.session.close();
    app.metrics().forget(grid.id);
  }

  @Override
  public void close() {
    grids.values().forEach(this::drop);
    grids.clear();
    allLoaded = false;
    intake = null;
    app.pulse().forget(this);
  }
}
