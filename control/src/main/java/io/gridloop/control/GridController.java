package io.gridloop.control;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.internal.Decider;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.control.internal.topology.Refusals;
import io.gridloop.control.internal.topology.TopologyHistory;
import io.gridloop.control.internal.windows.Batch;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.control.internal.windows.Windows;
import io.gridloop.grid.InputException;
import io.gridloop.grid.equations.BusMatrix;
import io.gridloop.lp.SolverUnavailableException;
import io.gridloop.lp.Solvers;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The controller of one grid: a deterministic state machine from events to cycles.
 *
 * <p>Give it each event with {@code accept}, then call {@link #poll} until it returns nothing. The
 * same events in the same order, polled in the same way, give the same cycles. It is not
 * thread-safe, and holds native memory until it is closed.
 *
 * <p>Its state is stored in three parts of different pace: the {@link #models}, which rarely
 * change; a {@link #snapshot}, taken when no cycle is waiting; and the {@link Receipt#journalEntry
 * journal entries} of the telemetry since.
 */
public final class GridController implements AutoCloseable {
  /** What became of one record of telemetry. */
  public static final class Receipt {
    private final List<Refusal> refusals;
    private final @Nullable Batch batch;

    private Receipt(List<Refusal> refusals, @Nullable Batch batch) {
      this.refusals = refusals;
      this.batch = batch;
    }

    /** What was not used. The rest was. */
    public List<Refusal> refusals() {
      return refusals;
    }

    /**
     * What {@link GridController#redo} needs to repeat this record; empty if it changed nothing.
     */
    public byte[] journalEntry() {
      return batch == null || batch.latestMs == 0 ? new byte[0] : batch.toBytes();
    }
  }

  private final Settings settings;
  private final TopologyHistory history = new TopologyHistory();
  private final Decider decider;
  private @Nullable Windows windows;

  /**
   * Throws {@link SolverUnavailableException} if these settings need OR-Tools, and it cannot be
   * loaded.
   */
  public GridController(Settings settings) {
    this.settings = settings;
    decider = new Decider(settings);
  }

  /** Continues from what {@link #models} and {@link #snapshot} returned at one moment. */
  public static GridController restore(Settings settings, byte[] models, byte[] snapshot) {
    GridController controller = new GridController(settings);
    controller.history.readModels(new StateReader(models));
    StateReader in = new StateReader(snapshot);
    controller.history.readChanges(in);
    if (controller.history.hasModel()) {
      Windows windows = new Windows(settings, controller.history);
      windows.read(in);
      controller.decider.read(in, windows.points());
      controller.windows = windows;
    }
    if (!in.isAtEnd()) {
      throw new InputException("the stored state is damaged: it is longer than its format allows");
    }
    return controller;
  }

  /** Returns why the event was not used, or nothing. */
  public List<Refusal> accept(TopologyEvent event) {
    List<Refusal> refusals = history.accept(event);
    if (windows == null && history.hasModel()) {
      windows = new Windows(settings, history);
    }
    return refusals;
  }

  /**
   * Takes readings.
   *
   * @param receivedMs when the record reached the log, on any steady clock. Only differences count:
   *     they tell an outage from a jump of the grid's clock.
   */
  public Receipt accept(Telemetry telemetry, long receivedMs) {
    if (windows == null) {
      return new Receipt(TopologyHistory.noModel(), null);
    }
    Refusals refusals = new Refusals();
    Batch batch = windows.resolve(telemetry, receivedMs, refusals);
    windows.add(batch, refusals);
    return new Receipt(refusals.toList(), batch);
  }

  /**
   * Repeats telemetry that a controller took in this same state, as after a {@link #restore}.
   *
   * @param journalEntries one, or several joined end to end
   */
  public void redo(byte[] journalEntries) {
    for (ByteBuffer rest = ByteBuffer.wrap(journalEntries); rest.hasRemaining(); ) {
      requireNonNull(windows).add(Batch.read(new StateReader(rest)), new Refusals());
    }
  }

  /**
   * How long a silence may last before {@link #closeByWatchdog} is due; empty if it has nothing to
   * do. A window with data gets half a cycle more than it should need. After that the input is
   * stale.
   */
  public OptionalLong watchdogDelayMs() {
    if (windows == null || !windows.awaitsInput()) {
      return OptionalLong.empty();
    }
    long windowMs = settings.millis(Setting.CYCLE_S) * 3 / 2 + settings.millis(Setting.GRACE_S);
    return OptionalLong.of(
        windows.hasOpenData() ? windowMs : Math.max(windowMs, settings.millis(Setting.MAX_AGE_S)));
  }

  /** Closes the oldest window because input has stopped. If it is empty, its cycle is stale. */
  public void closeByWatchdog() {
    if (windows != null && windows.awaitsInput()) {
      windows.closeByWatchdog();
    }
  }

  /** Whether {@link #poll} would return a cycle. */
  public boolean hasCycle() {
    return windows != null && windows.hasFrame();
  }

  /**
   * Decides on the next closed window, if there is one.
   *
   * @param delivery what will become of the moves. A closed-loop window that a later one has
   *     already overtaken, or that reached the log late, is backlog.
   */
  public Optional<Cycle> poll(Cycle.Delivery delivery, Deadline deadline) {
    Frame frame = windows == null ? null : windows.nextFrame();
    if (frame == null) {
      return Optional.empty();
    }
    boolean overtaken =
        delivery == Cycle.Delivery.CLOSED_LOOP
            && (hasCycle() || frame.arrival() == Frame.Arrival.LATE);
    return Optional.of(
        decider.decide(frame, overtaken ? Cycle.Delivery.BACKLOG : delivery, deadline));
  }

  /**
   * Screens every outage of the model from the next closed window, if there is one, in place of
   * deciding on it. Outages that do no harm are told of too, and so are limits that are broken
   * anyway.
   *
   * @param withCures whether to plan how each would be corrected, which takes far longer
   */
  public boolean screen(boolean withCures, Consumer<Security.Threat> action) {
    Frame frame = windows == null ? null : windows.nextFrame();
    if (frame != null) {
      decider.screen(frame, withCures, action);
    }
    return frame != null;
  }

  /**
   * Whether the last cycle left a large grid in the middle of a plan. If not, advice from here on
   * is the same whether the earlier cycles were advised on or only watched. That holds at least
   * every ten minutes of the grid's time.
   */
  public boolean isMidPlan() {
    return decider.isMidPlan();
  }

  /** Passes over the waiting cycles without deciding, and returns how many there were. */
  public int skipCycles() {
    int count = 0;
    while (windows != null && windows.hasFrame()) {
      decider.skip(requireNonNull(windows.nextFrame()));
      count++;
    }
    return count;
  }

  /** Closes every window that has data, because the input has ended. */
  public void finish() {
    if (windows != null) {
      windows.closeAll();
    }
  }

  /** Changes whenever {@link #models} would return something else. It starts at 0. */
  public long modelRevision() {
    return history.modelRevision();
  }

  /** The grid's models, and the parts of one that is still arriving. */
  public byte[] models() {
    StateWriter out = new StateWriter();
    history.writeModels(out);
    return out.toBytes();
  }

  /** All other state. Poll every waiting cycle first. */
  public byte[] snapshot() {
    if (hasCycle()) {
      throw new IllegalStateException("a cycle is waiting to be polled");
    }
    StateWriter out = new StateWriter();
    history.writeChanges(out);
    if (windows != null) {
      out.put(windows);
      decider.write(out, windows.points());
    }
    return out.toBytes();
  }

  /** Loads the sparse solver's native code now, so that the first decision does not wait for it. */
  public static void loadSolvers() {
    BusMatrix.loadSolver();
  }

  /**
   * Also loads OR-Tools, if these settings use it. Otherwise it is loaded when it is first needed,
   * and a cycle holds if it cannot be.
   *
   * @throws SolverUnavailableException if it cannot be loaded
   */
  public static void loadSolvers(Settings settings) {
    loadSolvers();
    Solvers.load(settings.usesOrTools());
  }

  /**
   * How many solves of the own simplex have failed their check and gone to OR-Tools, since this
   * controller was made.
   */
  public long solverFallbacks() {
    return decider.solverFallbacks();
  }

  @Override
  public void close() {
    decider.close();
  }

  /** Whether a whole model has arrived. */
  public boolean hasModel() {
    return history.hasModel();
  }
}
