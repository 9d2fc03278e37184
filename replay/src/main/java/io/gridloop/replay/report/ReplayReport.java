package io.gridloop.replay.report;

import io.gridloop.console.DecisionLog;
import io.gridloop.console.Incidents;
import io.gridloop.console.Report;
import io.gridloop.console.Words;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.job.CsvFile;
import io.gridloop.job.OutputFiles;
import io.gridloop.job.Terminal;
import io.gridloop.replay.slices.Lane;
import io.gridloop.replay.slices.SliceQueue;
import io.gridloop.scada.CorrectedTagMap;
import io.gridloop.scada.TagMap;
import io.gridloop.schemas.Decisions;
import io.gridloop.schemas.avro.Decision;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a replay's files, and sums it up. */
public final class ReplayReport {
  private static final int MAX_SHOWN_INCIDENTS = 30;
  private static final int MAX_REPORTED_INCIDENTS = 300;

  private final Terminal terminal;
  private final Path out;
  private final List<Settings> variants;
  private final Optional<TagMap> tags;
  private final List<List<String>> suspects = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Report sections = new Report();
  private final List<List<String>> totals = new ArrayList<>();
  private final List<List<String>> incidents = new ArrayList<>();
  private long incidentsOfAllLanes;
  private long incidentCount;
  private long cycleCount;
  private long heldCount;

  public ReplayReport(Terminal terminal, Path out, List<Settings> variants, Optional<TagMap> tags) {
    this.tags = tags;
    this.terminal = terminal;
    this.out = out;
    this.variants = variants;
  }

  public void write(SliceQueue queue, List<String> remarks) {
    List<Lane> lanes = queue.lanes();
    List<String> grids = lanes.stream().map(Lane::gridId).distinct().toList();
    for (Lane lane : lanes) {
      // A grid id is anyone's text, so its number keeps the folder's name unique and harmless.
      Path folder =
          grids.size() == 1
              ? out
              : out.resolve(
                  (grids.indexOf(lane.gridId()) + 1)
                      + "-"
                      + lane.gridId()
                          .replaceAll("[^\\w-]", "_")
                          .substring(
                              0,
                              Math.min(
                                  60, lane.gridId().codePointCount(0, lane.gridId().length()))));
      write(
          lane,
          lane.variant() == 0 ? folder : folder.resolve("compare"),
          action -> queue.read(lane, action));
    }
    List<String> totalsHeader =
        List.of("grid", "settings", "cycles", "with violations", "held", "incidents", "advised MW");
    boolean several = lanes.size() > 1;
    List<String> incidentHeader =
        Stream.concat(Stream.of("grid", "settings"), Incidents.HEADER.stream())
            .skip(several ? 0 : 2)
            .toList();
    List<List<String>> listed =
        incidents.stream().map(row -> row.subList(several ? 0 : 2, row.size())).toList();
    Report report = new Report().table(totalsHeader, totals);
    remarks.forEach(report::paragraph);
    if (!listed.isEmpty()) {
      report.heading("Incidents").table(incidentHeader, listed);
      if (incidentsOfAllLanes > listed.size()) {
        report.paragraph(othersThan(listed.size()));
      }
      terminal.table(
          incidentHeader, listed.subList(0, Math.min(listed.size(), MAX_SHOWN_INCIDENTS)));
      terminal.say(listed.size() > MAX_SHOWN_INCIDENTS ? othersThan(MAX_SHOWN_INCIDENTS) : "");
    }
    if (!suspects.isEmpty()) {
      report
          .heading("Suspect data")
          .table(
              SuspectList.HEADER,
              suspects.subList(0, Math.min(suspects.size(), MAX_REPORTED_INCIDENTS)));
      notes.forEach(report::paragraph);
      terminal.say("Suspect data (" + suspects.size() + " in suspects.csv):");
      terminal.table(
          SuspectList.HEADER.subList(0, 5),
          suspects.subList(0, Math.min(suspects.size(), MAX_SHOWN_INCIDENTS)));
      notes.forEach(terminal::say);
      terminal.say("");
    }
    String verdict =
        (incidentCount == 0
                ? "No incident"
                : incidentCount == 1 ? "1 incident" : incidentCount + " incidents")
            + " in "
            + cycleCount
            + " cycles"
            + (heldCount == 0
                ? "."
                : "; in " + heldCount + " of them the controller held, so it could not judge.");
    OutputFiles.write(
        out.resolve("report.html"),
        report.append(sections).toHtml("Replay", incidentCount + heldCount == 0, verdict));
    terminal.table(totalsHeader, totals);
    remarks.forEach(terminal::say);
    terminal.say("Results are in " + out + "; open " + out.resolve("report.html"));
  }

  private void writeSuspects(SuspectList doubted, Path folder) {
    List<List<String>> rows = doubted.rows(tags);
    suspects.addAll(rows);
    CsvFile.write(folder.resolve("suspects.csv"), SuspectList.HEADER, rows);
    Path file = folder.resolve("tags-corrected.csv");
    int changed = tags.map(map -> CorrectedTagMap.write(map, doubted.flags(), file)).orElse(0);
    if (changed > 0) {
      notes.add(file + " puts " + changed + " of the tags right. Review it before you use it.");
    }
  }

  private String othersThan(int shown) {
    return "... and " + (incidentsOfAllLanes - shown) + " more in incidents.csv";
  }

  private static String nameOf(Settings settings) {
    return Stream.concat(
            Stream.of(settings.law()),
            settings.changes().entrySet().stream()
                .filter(entry -> !entry.getKey().equals(Setting.LAW.key()))
                .map(Object::toString))
        .collect(Collectors.joining(" "));
  }

  private void list(Lane lane, String name, List<String> incident) {
    if (incidentsOfAllLanes++ < MAX_REPORTED_INCIDENTS) {
      incidents.add(Stream.concat(Stream.of(lane.gridId(), name), incident.stream()).toList());
    }
  }

  private void write(Lane lane, Path folder, Consumer<BiConsumer<byte[], Decision>> decisions) {
    String name = nameOf(variants.get(lane.variant()));
    long incidentsBefore = incidentsOfAllLanes;
    DecisionCharts charts = new DecisionCharts();
    SuspectList doubted = new SuspectList();
    ThreatList threats = new ThreatList();
    DoubleSummaryStatistics advised = new DoubleSummaryStatistics();
    long[] violatedAndHeld = new long[2];
    try (CsvFile cycles =
            new CsvFile(folder.resolve("cycles.csv"), List.of("time", "violations", "advised_mw"));
        CsvFile table = new CsvFile(folder.resolve("incidents.csv"), Incidents.HEADER);
        Incidents found =
            new Incidents(
                row -> {
                  table.row(row);
                  list(lane, name, row);
                });
        DecisionLog log = new DecisionLog(folder)) {
      decisions.accept(
          (line, decision) -> {
            cycles.row(
                decision.getWindowStart().toString(),
                String.valueOf(Decisions.violationCount(decision)),
                CsvFile.fixed(Words.advisedMw(decision), 2));
            log.add(line);
            found.add(decision);
            charts.add(decision);
            doubted.add(decision);
            threats.add(decision);
            advised.accept(Words.advisedMw(decision));
            violatedAndHeld[0] += decision.getViolations().isEmpty() ? 0 : 1;
            violatedAndHeld[1] += decision.getHoldReason() == null ? 0 : 1;
          });
    }
    long incidentsFound = incidentsOfAllLanes - incidentsBefore;
    totals.add(
        List.of(
            lane.gridId(),
            name,
            String.valueOf(advised.getCount()),
            String.valueOf(violatedAndHeld[0]),
            String.valueOf(violatedAndHeld[1]),
            String.valueOf(incidentsFound),
            CsvFile.fixed(advised.getSum(), 1)));
    if (totals.size() <= Report.MAX_CHARTED_SECTIONS) {
      sections.heading(lane.gridId() + ", " + name).charts(charts.charts());
      if (threats.isWatched()) {
        sections.heading("Dangerous next outages").table(ThreatList.HEADER, threats.rows());
      }
    }
    if (threats.isWatched()) {
      CsvFile.write(folder.resolve("threats.csv"), ThreatList.HEADER, threats.rows());
      terminal.say(
          threats.rows().size()
              + " outages would have been dangerous; see "
              + folder.resolve("threats.csv"));
    }
    if (lane.variant() == 0) {
      writeSuspects(doubted, folder);
      incidentCount += incidentsFound;
      cycleCount += advised.getCount();
      heldCount += violatedAndHeld[1];
    }
  }
}
