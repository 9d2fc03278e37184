package io.gridloop.console;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridloop.job.Text;
import io.gridloop.schemas.Decisions;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Delivery;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.schemas.avro.ModelPart;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.RejectionCause;
import io.gridloop.schemas.avro.TopologyChange;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** All that the console knows about one grid, and the JSON that its pages are sent. */
final class GridView {
  private static final int MAX_PARTS = 1000;
  private static final int MAX_INCIDENTS = 100;

  /** With no decision for this many cycles, the last one is no longer shown as the grid's state. */
  private static final int SILENT_CYCLES = 8;

  private final String id;
  private final BiFunction<String, String, List<String>> tagsOf;
  private final TreeMap<Integer, ModelPart> parts = new TreeMap<>();
  private final Map<RejectionCause, Long> rejects = new EnumMap<>(RejectionCause.class);
  private final Deque<List<String>> pastIncidents = new ArrayDeque<>();
  private final Incidents incidents = new Incidents(this::ended);
  private ModelView model = new ModelView(List.of());
  private History history = new History(model);
  private int modelCount;
  private @Nullable Decision decision;
  private long decidedAtMs;
  private long clockOffsetMs;
  private @Nullable Mode mode;

  /** Of the readings since the last decision: the greatest time less the time of its arrival. */
  private long freshestMs = Long.MIN_VALUE;

  GridView(String id, BiFunction<String, String, List<String>> tagsOf) {
    this.tagsOf = tagsOf;
    this.id = id;
  }

  void accept(SpecificRecord record, long loggedMs) {
    if (record instanceof Measurement measurement) {
      measurement.getReadings().forEach(history::add);
      measurement.getReadings().forEach(model::note);
      Stream.concat(
              measurement.getReadings().stream().map(Reading::getTime),
              Stream.ofNullable(measurement.getHeartbeat()))
          .mapToLong(Instant::toEpochMilli)
          .max()
          .ifPresent(timeMs -> freshestMs = Math.max(freshestMs, timeMs - loggedMs));
    } else if (record instanceof Decision next) {
      decision = next;
      decidedAtMs = loggedMs;
      clockOffsetMs = freshestMs == Long.MIN_VALUE ? 0 : freshestMs;
      freshestMs = Long.MIN_VALUE;
      history.add(next);
      incidents.add(next);
    } else if (record instanceof RejectedRecord rejected) {
      rejects.merge(rejected.getCause(), (long) rejected.getCount(), Long::sum);
    } else if (record instanceof ModeChange change) {
      mode = change.getMode();
    } else if (record instanceof TopologyChange change
        && change.getChange() instanceof ModelPart part) {
      assemble(part);
    } else if (record instanceof TopologyChange change) {
      model.apply(change.getChange());
    }
  }

  private void ended(List<String> incident) {
    pastIncidents.addFirst(incident);
    if (pastIncidents.size() > MAX_INCIDENTS) {
      pastIncidents.removeLast();
    }
  }

  private ArrayNode incidentsJson() {
    ArrayNode list = Json.MAPPER.createArrayNode();
    Optional<List<String>> open = incidents.open();
    Stream.concat(open.stream(), pastIncidents.stream())
        .forEach(
            row ->
                list.addObject()
                    .put("start", row.get(0))
                    .put(
                        "lasted",
                        Text.duration(
                            (double)
                                Duration.between(
                                        Instant.parse(row.get(0)), Instant.parse(row.get(1)))
                                    .toSeconds()))
                    .put("open", open.isPresent() && list.size() == 1)
                    .put("elements", row.get(2))
                    .put("peak", row.get(3))
                    .put("done", row.get(4)));
    return list;
  }

  private void assemble(ModelPart part) {
    parts
        .values()
        .removeIf(held -> !held.getModelId().equals(part.getModelId()) || parts.size() > MAX_PARTS);
    parts.put(part.getPart(), part);
    if (parts.size() == part.getParts()) {
      model = new ModelView(parts.values());
      history = new History(model);
      modelCount++;
      parts.clear();
    }
  }

  /** The grid's line in the overview. */
  ObjectNode summary(long nowMs, boolean onTrueTime) {
    ObjectNode json =
        Json.object().put("id", id).put("buses", model.buses.size()).put("model", modelCount);
    Decision last = decision;
    if (last == null) {
      return json.put("state", "stale")
          .put("detail", "no controller has decided on this grid lately")
          .put("mode", mode == null ? "" : Words.of(mode))
          .put("violations", 0)
          .put("clear", "");
    }
    long cycleMs = Duration.between(last.getWindowStart(), last.getWindowEnd()).toMillis();
    boolean silent = nowMs - decidedAtMs > SILENT_CYCLES * cycleMs;
    String clock =
        onTrueTime && Math.abs(clockOffsetMs) > 2 * cycleMs
            ? Decisions.describeClock(clockOffsetMs)
            : "";
    json.put("state", silent ? "stale" : Words.of(last.getState()));
    json.put(
        "detail",
        silent
            ? "no decision for "
                + Text.duration((nowMs - decidedAtMs) / 1000.0)
                + "; what is shown is old"
            : Stream.of(last.getDetail(), Words.guard(last), Words.purpose(last), clock)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("; ")));
    json.put(
        "mode",
        last.getDelivery() == Delivery.BACKLOG
            ? "closed loop, catching up"
            : Words.of(last.getDelivery()));
    return json.put("violations", Decisions.violationCount(last))
        .put(
            "clear",
            last.getEstimatedClearS() == null || last.getViolations().isEmpty()
                ? ""
                : Text.duration(last.getEstimatedClearS()))
        .put("time", last.getWindowStart().toString());
  }

  ObjectNode modelJson() {
    return model.toJson().put("model", modelCount);
  }

  ObjectNode state(long nowMs, boolean onTrueTime) {
    ObjectNode json = summary(nowMs, onTrueTime);
    List<Trace.Sample> samples = history.samples();
    Trace.Sample latest =
        samples.isEmpty() ? new Trace.Sample(0, model.names) : samples.get(samples.size() - 1);
    json.set("loading", numbers(latest.loadingPercent, 4));
    json.set("voltage", numbers(latest.voltagePu, 5));
    json.set("output", numbers(latest.outputMw, 5));
    model.outOfService.forEach(json.putArray("open")::add);
    ArrayNode charts = json.putArray("charts");
    new Trace(model.names, samples, true).charts().forEach(chart -> charts.add(chart.toJson()));
    ArrayNode rejected = json.putArray("rejects");
    rejects.forEach((cause, count) -> rejected.add(count + " " + Words.of(cause)));
    json.set("devices", model.deviceStates());
    json.set("incidents", incidentsJson());
    if (decision != null) {
      json.set("decision", new DecisionView(decision, model, tagsOf).toJson());
    }
    return json;
  }

  private static ArrayNode numbers(float[] values, int digits) {
    return Json.numbers(
        IntStream.range(0, values.length).mapToObj(i -> (double) values[i]).toList(), digits);
  }
}
