package io.gridloop.lab.runs;

import static io.gridloop.job.Text.format;

import io.gridloop.console.Report;
import io.gridloop.console.Words;
import io.gridloop.grid.text.Table;
import io.gridloop.job.CsvFile;
import io.gridloop.job.OutputFiles;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import io.gridloop.job.Text;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Runs simulations into an output folder, and sums them up at the end. */
public final class RunOutput {

  private static final List<String> HEADER =
      List.of("scenario", "law", "outcome", "cleared at (s)", "MW moved", "relapses");

  private final Terminal terminal;
  private final Path out;
  private final Report sections = new Report();
  private final List<List<String>> rows = new ArrayList<>();
  private final List<String> causes = new ArrayList<>();
  private final List<Result> results = new ArrayList<>();
  private String law = "none";

  public RunOutput(Terminal terminal, Path out) {
    this.terminal = terminal;
    this.out = out;
  }

  /** Runs a simulation quietly. A stop fails it. */
  void run(Scenario scenario, Simulation simulation, Link link) {
    try (Progress progress = new Progress(terminal, scenario.name())) {
      record(
          scenario,
          simulation,
          link,
          (second, plant, decisions) -> {
            progress.show(second, scenario.durationS());
            terminal.stop().check();
          });
    }
  }

  /** Runs a simulation, and prints each cycle. A stop ends it early. */
  public void narrate(
      Scenario scenario, Simulation simulation, Link link, Consumer<Plant> watcher) {
    record(
        scenario,
        simulation,
        link,
        (second, plant, decisions) -> {
          watcher.accept(plant);
          scenario.events().stream()
              .filter(event -> event.atS() == second)
              .forEach(event -> terminal.say(format("%5d s  %s", second, describe(event))));
          decisions.forEach(
              decision -> terminal.say(format("%5d s  %s", second, Words.line(decision))));
          if (terminal.stop().isRequested()) {
            simulation.stop();
          }
        });
  }

  private void record(
      Scenario scenario, Simulation simulation, Link link, Simulation.Observer observer) {
    law = "none";
    TraceRecorder trace = new TraceRecorder(scenario.grid());
    try (RunFiles files = new RunFiles(out.resolve(scenario.name()), scenario.recordEveryS())) {
      Result result =
          simulation.run(
              link,
              (second, plant, decisions) -> {
                decisions.forEach(decision -> law = decision.getLaw());
                List.of(files, trace, observer)
                    .forEach(each -> each.second(second, plant, decisions));
              });
      files.summarize(scenario, law, result);
      results.add(result);
      rows.add(
          List.of(
              scenario.name(),
              law,
              result.outcome().key(),
              clearedAt(result),
              CsvFile.fixed(result.mwMoved(), 1),
              String.valueOf(result.relapses())));
      if (scenario.schedule().isPresent()) {
        causes.add(scenario.name() + ": " + totals(result.totals()));
      }
      if (!result.cause().isEmpty()) {
        causes.add(scenario.name() + ": " + result.cause());
      }
      if (rows.size() <= Report.MAX_CHARTED_SECTIONS) {
        List<String> events =
            scenario.events().stream()
                .map(event -> describe(event) + " at " + event.atS() + " s")
                .toList();
        sections
            .heading(scenario.name())
            .paragraph(
                (events.isEmpty() ? "" : Text.some(events, 5) + ". ")
                    + verdict(result)
                    + " "
                    + totals(result.totals()))
            .charts(trace.charts());
      }
    }
  }

  private static String totals(Result.Totals totals) {
    return format(
        "In all: %.2f MVA·h of overload, %.1f MWh of redispatch, %.1f MWh curtailed, %.1f MWh shed,"
            + " and %d steps of taps and shunts.",
        totals.overloadMvah(),
        totals.redispatchMwh(),
        totals.curtailedMwh(),
        totals.shedMwh(),
        totals.deviceSteps());
  }

  public static String clearedAt(Result result) {
    return result.clearedAtS().isPresent() ? String.valueOf(result.clearedAtS().getAsInt()) : "-";
  }

  private static String describe(Event event) {
    if (event instanceof Event.AddLoad load) {
      return format("%s takes %.1f MW and %.1f MVAr more", load.bus(), load.mw(), load.mvar());
    }
    if (event instanceof Event.SetMode change) {
      return "the mode becomes " + Table.key(change.mode().name()).replace('_', '-');
    }
    Event.Switch switching = (Event.Switch) event;
    return switching.element() + (switching.inService() ? " closes" : " trips");
  }

  private static String verdict(Result result) {
    return switch (result.outcome()) {
      case NO_VIOLATION -> "Nothing was violated.";
      case CLEARED ->
          format(
              "Cleared at %s s, with %.1f MW moved and %s.",
              clearedAt(result),
              result.mwMoved(),
              result.relapses() == 0 ? "no relapse" : result.relapses() + " relapses");
      case NOT_CLEARED -> "Not cleared: " + result.cause() + ".";
      case BEYOND_REACH, COLLAPSED ->
          "Not cleared (" + Words.of(result.outcome()) + "): " + result.cause() + ".";
    };
  }

  public void finish() {
    long secure = results.stream().filter(result -> result.cause().isEmpty()).count();
    boolean sound =
        secure == results.size()
            && results.stream().allMatch(result -> result.remaining().isEmpty());
    String verdict =
        results.size() == 1
            ? verdict(results.get(0))
            : secure + " of " + results.size() + " scenarios were cleared or had no violation.";
    OutputFiles.write(
        out.resolve("report.html"),
        new Report().table(HEADER, rows).append(sections).toHtml("Simulation", sound, verdict));
    terminal.table(HEADER, rows);
    causes.forEach(terminal::say);
    terminal.say("Results are in " + out + "; open " + out.resolve("report.html"));
  }
}
