package io.gridloop.console;

import static java.lang.String.format;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridloop.job.Text;
import io.gridloop.schemas.avro.Breach;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.DeviceMove;
import io.gridloop.schemas.avro.Move;
import io.gridloop.schemas.avro.MoveKind;
import io.gridloop.schemas.avro.OffSchedule;
import io.gridloop.schemas.avro.Purpose;
import io.gridloop.schemas.avro.Remedy;
import io.gridloop.schemas.avro.SafeRange;
import io.gridloop.schemas.avro.SecurityReport;
import io.gridloop.schemas.avro.Threat;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A decision, as the JSON that the page shows.
 *
 * @param tagsOf names the tags of a quantity of an element
 */
record DecisionView(
    Decision decision, ModelView model, BiFunction<String, String, List<String>> tagsOf) {
  private static final int MAX_MOVES = 60;

  ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("coverage", decision.getCoverage())
            .put("ageS", decision.getDataAgeS())
            .put("law", decision.getLaw())
            .put("mw", Words.advisedMw(decision))
            .put("purpose", Words.purpose(decision))
            .put("islands", decision.getIslands());
    ArrayNode violations = json.putArray("violations");
    decision.getViolations().stream()
        .sorted(
            Comparator.comparingDouble(
                violation -> -Math.abs(violation.getValue() / violation.getLimit() - 1)))
        .forEach(
            violation ->
                violations
                    .addObject()
                    .put("element", violation.getElement())
                    .put("text", Words.describe(violation))
                    .put("alarm", violation.getAlarm()));
    addMoves(json);
    Words.gaps(decision).forEach(json.putArray("gaps")::add);
    Words.restraints(decision).forEach(json.putArray("restraints")::add);
    decision.getDeadBuses().forEach(json.putArray("dead")::add);
    decision.getUnresponsiveUnits().forEach(json.putArray("unresponsive")::add);
    ArrayNode flags = json.putArray("flags");
    decision
        .getFlags()
        .forEach(
            flag ->
                flags
                    .addObject()
                    .put("element", flag.getElement())
                    .put("kind", Words.of(flag.getKind()))
                    .put(
                        "text",
                        Stream.concat(
                                tagsOf.apply(flag.getElement(), flag.getQuantity()).stream(),
                                Stream.of(flag.getDetail()))
                            .collect(Collectors.joining(" "))));
    addOffSchedule(json);
    if (decision.getSecurity() != null) {
      json.set("security", security(decision.getSecurity()));
    }
    return json;
  }

  /**
   * Devices, then MW, then voltage; the moves that relieve most before those that only keep the
   * balance.
   */
  private void addMoves(ObjectNode json) {
    ArrayNode listed = json.putArray("moves");
    ArrayNode directions = json.putArray("directions");
    for (DeviceMove move :
        decision.getDeviceMoves().stream().filter(each -> each.getStep() != 0).toList()) {
      boolean stepped = model.isStepped(move.getDevice());
      directions
          .addObject()
          .put("element", move.getDevice())
          .put("up", move.getStep() > 0)
          .put("voltage", false);
      listed
          .addObject()
          .put("element", move.getDevice())
          .put("up", move.getStep() > 0)
          .put("text", "to " + model.position(move.getDevice(), move.getSetPoint()))
          .put(
              "reason",
              move.getEffects().isEmpty() || decision.getPurpose() == Purpose.RESTORE
                  ? ""
                  : Words.reason(
                      move.getEffects().get(0),
                      1,
                      stepped ? "step" : "MW",
                      decision,
                      model::unitOf));
    }
    List<Move> moves =
        decision.getMoves().stream()
            .filter(move -> move.getStep() != 0)
            .sorted(
                Comparator.comparing(Move::getKind)
                    .thenComparingDouble(
                        move ->
                            move.getEffects().isEmpty()
                                ? 0
                                : -Math.abs(move.getStep()) * move.getEffects().get(0).getRelief()))
            .toList();
    moves.stream()
        .limit(MAX_MOVES)
        .forEach(
            move ->
                listed
                    .addObject()
                    .put("element", move.getGenerator())
                    .put("up", move.getStep() > 0)
                    .put("text", Words.describe(move))
                    .put("reason", Words.reason(move, decision, model::unitOf)));
    moves.forEach(
        move ->
            directions
                .addObject()
                .put("element", move.getGenerator())
                .put("up", move.getStep() > 0)
                .put("voltage", move.getKind() == MoveKind.VOLTAGE));
    json.put("moreMoves", Math.max(0, moves.size() - MAX_MOVES));
  }

  private void addOffSchedule(ObjectNode json) {
    Map<String, SafeRange> ranges =
        decision.getSafeRanges().stream()
            .collect(
                Collectors.toMap(SafeRange::getGenerator, range -> range, (first, again) -> first));
    ArrayNode list =
        json.put("offScheduleCount", decision.getOffScheduleCount()).putArray("offSchedule");
    for (OffSchedule lever : decision.getOffSchedule()) {
      String id = lever.getElement();
      SafeRange range = ranges.get(id);
      list.addObject()
          .put("element", id)
          .put(
              "text",
              switch (lever.getQuantity()) {
                case "P_MW" ->
                    format(
                            Locale.ROOT,
                            "%+.2f MW from %.1f MW",
                            lever.getValue() - lever.getSchedule(),
                            lever.getSchedule())
                        + (range == null
                            ? ""
                            : format(
                                Locale.ROOT,
                                "; safe from %.1f to %.1f",
                                range.getMinMw(),
                                range.getMaxMw()));
                case "V_TARGET_PU" ->
                    format(
                        Locale.ROOT,
                        "voltage %+.4f pu from %.4f pu",
                        lever.getValue() - lever.getSchedule(),
                        lever.getSchedule());
                default ->
                    "at "
                        + model.position(id, lever.getValue())
                        + ", from "
                        + model.position(id, lever.getSchedule());
              });
    }
  }

  private static ObjectNode security(SecurityReport report) {
    ObjectNode json =
        Json.object()
            .put("count", report.getThreatCount())
            .put(
                "extent",
                report.getScreened() < report.getListed()
                    ? format(
                        Locale.ROOT,
                        "Only %d of %d outages screened since the last switching",
                        report.getScreened(),
                        report.getListed())
                    : format(Locale.ROOT, "All %d outages screened", report.getListed())
                        + (report.getAgeS() > 0
                            ? ", within the last " + Text.duration(report.getAgeS())
                            : ""));
    ArrayNode threats = json.putArray("threats");
    for (Threat threat : report.getThreats()) {
      ObjectNode entry =
          threats
              .addObject()
              .put("outage", threat.getOutage())
              .put("effect", ThreatWords.effect(threat))
              .put(
                  "cure",
                  Stream.of(
                          ThreatWords.cure(threat),
                          threat.getOutdated()
                              ? "from before the last switching"
                              : threat.getAgeS() >= 60
                                  ? Text.duration(threat.getAgeS()) + " old"
                                  : "")
                      .filter(part -> !part.isEmpty())
                      .collect(Collectors.joining("; ")))
              .put(
                  "severe",
                  threat.getRemedy() != Remedy.IN_TIME && threat.getRemedy() != Remedy.NONE_NEEDED);
      threat.getElements().forEach(entry.putArray("elements")::add);
      ArrayNode breaches = entry.putArray("breaches");
      for (Breach breach : threat.getBreaches()) {
        breaches
            .addObject()
            .put("element", breach.getElement())
            .put("text", ThreatWords.figure(breach));
      }
    }
    return json;
  }
}
