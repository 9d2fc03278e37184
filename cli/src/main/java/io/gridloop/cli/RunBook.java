package io.gridloop.cli;

import static io.gridloop.console.Words.format;

import io.gridloop.console.Report;
import io.gridloop.console.Words;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Plant;
import io.gridloop.simulator.Result;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Runs simulations into an output folder, and sums them up at the end. */
final class RunBook {
  /** Keeps a report small enough to open. */
  static final int MAX_CHARTED_RUNS = 40;

  private static final List<String> HEADER =
      List.of("scenario", "law", "outcome", "cleared at (s)", "MW moved", "relapses");

  private final Session session;
  private final Path out;
  private final Report sections = new Report();
  private final List<List<String>> rows = new ArrayList<>();
  private final List<String> causes = new ArrayList<>();
  private final List<Result> results = new ArrayList<>();
  private String law = "none";

  RunBook(Session session, Path out) {
    this.session = session;
    this.out = out;
  }

  /** Runs a simulation quietly. A stop fails it. */
  void run(Scenario scenario, Simulation simulation, Link link) {
    try (Progress progress = new Progress(session, scenario.name())) {
      record(
          scenario,
          simulation,
          link,
          (second, plant, decisions) -> {
            progress.show(second, scenario.durationS());
            session.stop().check();
          });
    }
  }

  /** Runs a simulation, and prints each cycle. A stop ends it early. */
  void narrate(Scenario scenario, Simulation simulation, Link link, Consumer<Plant> watcher) {
    record(
        scenario,
        simulation,
        link,
        (second, plant, decisions) -> {
          watcher.accept(plant);
          scenario.events().stream()
              .filter(event -> event.atS() == second)
              .forEach(event -> session.say(format("%5d s  %s", second, describe(event))));
          decisions.forEach(
              decision -> session.say(format("%5d s  %s", second, Words.line(decision))));
          if (session.stop().isRequested()) {
            simulation.stop();
          }
        });
  }

  private void record(
      Scenario scenario, Simulation simulation, Link link, Simulation.Observer observer) {
    law = "none";
    TraceRecorder trace = new TraceRecorder(scenario.grid());
    try (RunFiles files = new RunFiles(out.resolve(scenario.name()))) {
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
      if (!result.cause().isEmpty()) {
        causes.add(scenario.name() + ": " + result.cause());
      }
      if (rows.size() <= MAX_CHARTED_RUNS) {
        List<String> events =
            scenario.events().stream()
                .map(event -> describe(event) + " at " + event.atS() + " s")
                .toList();
        sections
            .heading(scenario.name())
            .paragraph((events.isEmpty() ? "" : Words.some(events, 5) + ". ") + verdict(result))
            .charts(trace.charts());
      }
    }
  }

  static String clearedAt(Result result) {
    return result.clearedAtS().isPresent() ? String.valueOf(result.clearedAtS().getAsInt()) : "-";
  }

  private static String describe(Event event) {
    if (event instanceof Event.AddLoad load) {
      return format("%s takes %.1f MW and %.1f MVAr more", load.bus(), load.mw(), load.mvar());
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

  void finish() {
    long secure = results.stream().filter(result -> result.cause().isEmpty()).count();
    boolean sound =
        secure == results.size()
            && results.stream().allMatch(result -> result.remaining().isEmpty());
    String verdict =
        results.size() == 1
            ? verdict(results.get(0))
            : secure + " of " + results.size() + " scenarios were cleared or had no violation.";
    RunFiles.write(
        out.resolve("report.html"),
        new Report().table(HEADER, rows).append(sections).toHtml("Simulation", sound, verdict));
    session.table(HEADER, rows);
    causes.forEach(session::say);
    session.say("Results are in " + out + "; open " + out.resolve("report.html"));
  }
}
