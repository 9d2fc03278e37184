package io.gridloop.lab.study;

import io.gridloop.console.Report;
import io.gridloop.grid.text.Table;
import io.gridloop.job.CsvFile;
import io.gridloop.job.OutputFiles;
import io.gridloop.job.Terminal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Gathers a study's tables, charts and failures, and writes them. */
public final class StudyOutput {
  private final Terminal terminal;
  private final Path out;
  private final Report report = new Report();
  private final List<List<String>> uncleared = new ArrayList<>();
  private int runs;

  public StudyOutput(Terminal terminal, Path out) {
    this.terminal = terminal;
    this.out = out;
  }

  public Report report() {
    return report;
  }

  /** A summary, for the terminal, the report and a CSV file. */
  public void summary(String file, String title, List<String> header, List<List<String>> rows) {
    csv(file, header.stream().map(Table::key).toList(), rows);
    report.heading(title).table(header, rows);
    terminal.say("");
    terminal.say(title);
    terminal.table(header, rows.subList(0, Math.min(rows.size(), 30)));
  }

  public void csv(String file, List<String> header, List<List<String>> rows) {
    CsvFile.write(out.resolve(file), header, rows);
  }

  /** Counts runs, and keeps those that did not end secure, so that none is dropped. */
  public void count(String part, List<Trials.Run> done) {
    runs += done.size();
    done.stream()
        .filter(run -> !run.result().cause().isEmpty())
        .forEach(
            run ->
                uncleared.add(
                    List.of(
                        part,
                        run.name(),
                        run.law(),
                        run.result().outcome().key(),
                        run.result().cause())));
  }

  /**
   * Writes the report.
   *
   * @param faults anything else that makes the verdict bad news
   */
  public void finish(String title, List<String> faults) {
    List<String> header = List.of("study", "run", "law", "outcome", "cause");
    csv("not-cleared.csv", header, uncleared);
    if (!uncleared.isEmpty()) {
      report.heading("Runs that did not clear").table(header, uncleared);
    }
    String verdict =
        (uncleared.isEmpty()
                ? "All " + runs + " runs ended secure."
                : (runs - uncleared.size())
                    + " of "
                    + runs
                    + " runs ended secure; not-cleared.csv lists the others, with causes.")
            + faults.stream().map(fault -> " " + fault).collect(Collectors.joining());
    conclude(title, uncleared.isEmpty() && faults.isEmpty(), verdict);
  }

  /** Writes the report under a verdict of the caller's own. */
  public void conclude(String title, boolean sound, String verdict) {
    OutputFiles.write(out.resolve("report.html"), report.toHtml(title, sound, verdict));
    terminal.say("");
    terminal.say(verdict);
    terminal.say("Results are in " + out + "; open " + out.resolve("report.html"));
  }
}
