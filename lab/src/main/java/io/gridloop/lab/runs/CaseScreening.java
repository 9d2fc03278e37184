package io.gridloop.lab.runs;

import io.gridloop.console.Report;
import io.gridloop.console.ThreatWords;
import io.gridloop.console.Words;
import io.gridloop.control.Cycle;
import io.gridloop.control.Security;
import io.gridloop.control.Settings;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Grid;
import io.gridloop.job.CsvFile;
import io.gridloop.job.OutputFiles;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.SolvedCase;
import io.gridloop.streams.records.SecurityRecords;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Screens every outage of a case from its own solution, by the controller's code, and reports. */
public record CaseScreening(Terminal terminal, Settings settings, Path out) {
  private static final int MAX_SHOWN = 15;

  public void run(String name, Grid grid, boolean reactiveLimits) {
    List<Security.Threat> dangerous = new ArrayList<>();
    int[] screened = {0};
    try (CsvFile rows =
            new CsvFile(
                out.resolve("contingencies.csv"),
                List.of(
                    "outage",
                    "element",
                    "loading_percent",
                    "before_percent",
                    "voltage_pu",
                    "remark"));
        SolvedCase solved = new SolvedCase(grid, reactiveLimits, settings);
        Progress progress = new Progress(terminal, "outages")) {
      int listed = Contingency.allOf(grid).size();
      solved.screen(
          true,
          threat -> {
            write(threat, rows);
            if (threat.isDangerous()) {
              List<Security.Breach> caused =
                  threat.breaches().stream().filter(Security.Breach::isCaused).toList();
              dangerous.add(
                  new Security.Threat(
                      threat.outage(),
                      0,
                      false,
                      threat.solved(),
                      threat.lostLoadMw(),
                      caused.size(),
                      caused,
                      threat.cure()));
            }
            progress.show(++screened[0], listed);
            terminal.stop().check();
          });
    }
    dangerous.sort(Security.Threat.WORST_FIRST);
    report(name, screened[0], dangerous);
  }

  /**
   * A flow between its rating and its highest temporary one is within its limit, so it has no row.
   */
  private static void write(Security.Threat threat, CsvFile rows) {
    String outage = threat.outage().id();
    if (!threat.solved()) {
      rows.row(outage, "", "", "", "", "no solution");
    }
    for (Security.Breach breach : threat.breaches()) {
      String remark = breach.isCaused() ? "" : "also without the outage";
      if (breach.kind() != Cycle.Violation.Kind.OVERLOAD) {
        if (breach.isCaused()) {
          rows.row(
              outage,
              breach.element(),
              "",
              "",
              CsvFile.fixed(breach.value(), 4),
              Words.of(breach.kind()));
        }
      } else if (breach.value() > 100) {
        rows.row(
            outage,
            breach.element(),
            CsvFile.fixed(breach.value(), 2),
            CsvFile.fixed(breach.before(), 2),
            "",
            remark);
      }
    }
  }

  private void report(String name, int screened, List<Security.Threat> dangerous) {
    List<List<String>> rows =
        dangerous.stream().map(SecurityRecords::threat).map(ThreatWords::row).toList();
    CsvFile.write(
        out.resolve("outages.csv"),
        ThreatWords.CSV_HEADER,
        dangerous.stream().map(SecurityRecords::threat).map(ThreatWords::csvRow).toList());
    long late =
        dangerous.stream()
            .filter(
                threat ->
                    threat.cure().remedy() != Security.Remedy.IN_TIME
                        && threat.cure().remedy() != Security.Remedy.NONE_NEEDED)
            .count();
    long onlyLoad =
        dangerous.stream()
            .filter(threat -> threat.cure().remedy() == Security.Remedy.NONE_NEEDED)
            .count();
    String verdict =
        "Of "
            + screened
            + " outages, "
            + (dangerous.size() - onlyLoad)
            + " break a limit, and "
            + late
            + " of those could not be corrected in time. "
            + onlyLoad
            + " more only lose load."
            + (dangerous.stream()
                    .map(Security.Threat::cure)
                    .anyMatch(
                        cure -> cure.remedy() == Security.Remedy.TOO_LATE && cure.permittedS() == 0)
                ? " No time is permitted unless a temporary rating or --set permitted_s=SECONDS"
                    + " gives it."
                : "");
    OutputFiles.write(
        out.resolve("report.html"),
        new Report()
            .table(ThreatWords.HEADER, rows)
            .toHtml("The next outage of " + name, late == 0, verdict));
    if (!rows.isEmpty()) {
      terminal.table(
          ThreatWords.HEADER.subList(0, 5),
          rows.stream().limit(MAX_SHOWN).map(row -> row.subList(0, 5)).toList());
    }
    terminal.say(verdict);
    terminal.say("Results are in " + out + "; open " + out.resolve("report.html"));
  }
}
