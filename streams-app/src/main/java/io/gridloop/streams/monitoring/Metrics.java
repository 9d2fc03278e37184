package io.gridloop.streams.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.job.Warnings;
import io.gridloop.schemas.Decisions;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.Planning;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.schemas.avro.Violation;
import io.gridloop.streams.client.StreamsRunner;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One instance's Prometheus metrics. They are counted as work is done, so work that is rolled back
 * and redone counts twice; the topics are the exact record.
 */
public final class Metrics {
  private static final Logger LOG = LoggerFactory.getLogger("io.gridloop.grids");

  private record Latest(Decision decision, long lagMs, long atMs) {}

  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Map<String, Latest> latest = new ConcurrentHashMap<>();
  private final Map<String, Long> clockOffsetsMs = new ConcurrentHashMap<>();
  private final Counter readings = counter("gridloop_readings_total", "Readings taken in.");
  private final Counter decisions =
      counter("gridloop_decisions_total", "Decisions, by what became of their moves.", "delivery");
  private final Counter rejected =
      counter("gridloop_rejected_total", "Readings or records refused.", "cause");
  private final Counter registryWaits =
      counter(
          "gridloop_registry_waits_total",
          "Times that a record's schema could not be had from the registry.");
  private final Counter solverFallbacks =
      counter(
          "gridloop_solver_fallbacks_total",
          "Solves of the own simplex that failed their check, and went to OR-Tools.");
  private final Counter unmapped =
      counter("gridloop_unmapped_samples_total", "Samples of tags that the tag map does not have.");
  private final Histogram solveTime =
      Histogram.builder()
          .name("gridloop_decision_seconds")
          .help("From a closed window to its decision.")
          .classicOnly()
          .classicUpperBounds(0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3)
          .withoutExemplars()
          .register(registry);
  private final Warnings clockWarnings = new Warnings(LOG::warn);
  private final LongAdder decisionCount = new LongAdder();
  private volatile @Nullable StreamsRunner runner;

  public Metrics() {
    Arrays.stream(RejectionCause.values()).forEach(cause -> rejected.initLabelValues(label(cause)));
    perGrid(
        "gridloop_violations",
        "Elements beyond their limits.",
        grid -> Decisions.violationCount(grid.decision()));
    perGrid("gridloop_islands", "Live islands.", grid -> grid.decision().getIslands());
    perGrid(
        "gridloop_lost_load_mw",
        "Load on buses that have no source.",
        grid -> grid.decision().getLostLoadMw());
    perGrid(
        "gridloop_unmeasured_limits",
        "Limits in the zone that have no usable value.",
        grid -> grid.decision().getUnmeasuredCount());
    perGrid(
        "gridloop_plan_cut_short",
        "1 if the last step came without a finished plan.",
        grid -> grid.decision().getPlanning() == Planning.COMPLETE ? 0 : 1);
    perGrid("gridloop_objective", "The paper's L.", grid -> grid.decision().getObjective());
    perGrid(
        "gridloop_estimated_clear_seconds",
        "Estimated time to clear; 0 if there is none.",
        grid -> Objects.requireNonNullElse(grid.decision().getEstimatedClearS(), 0.0));
    perGrid(
        "gridloop_rating_alarms",
        "Overloads that will outlast their temporary ratings.",
        grid ->
            (double) grid.decision().getViolations().stream().filter(Violation::getAlarm).count());
    perGrid(
        "gridloop_data_age_seconds",
        "Age of the oldest value used.",
        grid -> grid.decision().getDataAgeS());
    perGrid(
        "gridloop_data_coverage",
        "Share of elements with a usable value.",
        grid -> grid.decision().getCoverage());
    perGrid(
        "gridloop_data_flags",
        "Readings and switch states that were not believed.",
        grid -> grid.decision().getFlags().size());
    perGrid(
        "gridloop_unresponsive_units",
        "Units that did not follow their set-points.",
        grid -> grid.decision().getUnresponsiveUnits().size());
    perGrid(
        "gridloop_off_schedule",
        "Levers that have not been given back yet.",
        grid -> grid.decision().getOffScheduleCount());
    perGrid(
        "gridloop_shed_load_mw",
        "Load that the controller has shed, and that has not been seen to be back.",
        grid -> grid.decision().getShedLoadMw());
    perGrid(
        "gridloop_dangerous_outages",
        "Listed outages that would break a limit or lose load; 0 unless they are watched.",
        grid ->
            grid.decision().getSecurity() == null
                ? 0
                : grid.decision().getSecurity().getThreatCount());
    perGrid(
        "gridloop_lag_seconds",
        "From a record's arrival in Kafka to the decision that it caused.",
        grid -> grid.lagMs() / 1000.0);
    perGrid(
        "gridloop_last_decision_timestamp_seconds",
        "When the last decision was made.",
        grid -> grid.atMs() / 1000.0);
    GaugeWithCallback.builder()
        .name("gridloop_state")
        .help("1 for the grid's present state.")
        .labelNames("grid", "state")
        .callback(
            values ->
                latest.forEach(
                    (id, grid) ->
                        EnumSet.complementOf(EnumSet.of(GridState.UNKNOWN))
                            .forEach(
                                state ->
                                    values.call(
                                        state == grid.decision().getState() ? 1 : 0,
                                        id,
                                        label(state)))))
        .register(registry);
    GaugeWithCallback.builder()
        .name("gridloop_clock_offset_seconds")
        .help("The time of the grid's latest readings, less the time at which they reached Kafka.")
        .labelNames("grid")
        .callback(
            values -> clockOffsetsMs.forEach((id, offsetMs) -> values.call(offsetMs / 1000.0, id)))
        .register(registry);
    gauge(
        "gridloop_stalled",
        "1 if a task has long not been run, or the threads keep failing.",
        () -> Optional.ofNullable(runner).filter(StreamsRunner::isStalled).isPresent() ? 1 : 0);
    GaugeWithCallback.builder()
        .name("gridloop_lag_records")
        .help("Unread records on the slowest input partition.")
        .callback(
            values ->
                values.call(Optional.ofNullable(runner).map(StreamsRunner::lagRecords).orElse(0.0)))
        .register(registry);
  }

  private Counter counter(String name, String help, String... labels) {
    return Counter.builder()
        .name(name)
        .help(help)
        .labelNames(labels)
        .withoutExemplars()
        .register(registry);
  }

  private void perGrid(String name, String help, ToDoubleFunction<Latest> value) {
    GaugeWithCallback.builder()
        .name(name)
        .help(help)
        .labelNames("grid")
        .callback(
            values -> latest.forEach((id, grid) -> values.call(value.applyAsDouble(grid), id)))
        .register(registry);
  }

  private static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  public void watch(StreamsRunner started) {
    runner = started;
  }

  public void read(int count) {
    readings.inc(count);
  }

  /** Also logs a change of state or delivery, and nothing in between. */
  public void decided(String gridId, Decision decision, long tookNs, long lagMs) {
    Latest before = latest.put(gridId, new Latest(decision, lagMs, System.currentTimeMillis()));
    decisionCount.increment();
    decisions.labelValues(label(decision.getDelivery())).inc();
    solveTime.observe(tookNs / 1e9);
    if (before == null
        || before.decision().getState() != decision.getState()
        || before.decision().getDelivery() != decision.getDelivery()) {
      LOG.info(
          "{} is {} ({}) at {}{}",
          gridId.replaceAll("\\p{Cntrl}", "?"),
          label(decision.getState()),
          label(decision.getDelivery()),
          decision.getWindowStart(),
          decision.getDetail().isEmpty()
              ? ""
              : ": " + decision.getDetail().replaceAll("\\p{Cntrl}", "?"));
    }
  }

  /**
   * Also warns when a grid's clock has moved so far that its commands are expired on arrival, or
   * never.
   */
  public void clockOffset(String gridId, long offsetMs, long cycleMs) {
    Long before = clockOffsetsMs.put(gridId, offsetMs);
    if (Math.abs(offsetMs) > 2 * cycleMs && (before == null || Math.abs(before) <= 2 * cycleMs)) {
      clockWarnings.warn(gridId, gridId + ": " + Decisions.describeClock(offsetMs));
    }
  }

  /** Adds a counter with one label, and returns what counts. */
  public Consumer<String> counterBy(String label, String name, String help) {
    Counter added = counter(name, help, label);
    return value -> added.labelValues(value).inc();
  }

  public void gauge(String name, String help, DoubleSupplier value) {
    GaugeWithCallback.builder()
        .name(name)
        .help(help)
        .callback(values -> values.call(value.getAsDouble()))
        .register(registry);
  }

  public long decisionCount() {
    return decisionCount.sum();
  }

  public void forget(String gridId) {
    latest.remove(gridId);
    clockOffsetsMs.remove(gridId);
  }

  public void rejected(RejectionCause cause, int count) {
    rejected.labelValues(label(cause)).inc(count);
  }

  public void solverFellBack(long times) {
    solverFallbacks.inc(times);
  }

  public void waitedForRegistry() {
    registryWaits.inc();
  }

  public void unmapped() {
    unmapped.inc();
  }

  /** In Prometheus's text format. */
  public String scrape() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create().write(out, registry.scrape());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString(UTF_8);
  }
}
