package io.gridloop.cli;

import static io.gridloop.console.Words.format;

import io.gridloop.console.Words;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Result;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** Runs simulations into an output folder, and sums them up at the end. */
final class RunBook {
  private static final List<String> HEADER =
      List.of("scenario", "law", "outcome", "cleared at (s)", "MW moved", "relapses");

  private final Session session;
  private final Path out;
  private final List<List<String>> rows = new ArrayList<>();
  private final List<String> causes = new ArrayList<>();

  RunBook(Session session, Path out) {
    this.session = session;
    this.out = out;
  }

  /**
   * Runs one simulation.
   *
   * @param narrate whether to print each cycle; if so, a stop ends the run early instead of failing
   *     it
   */
  Result run(Scenario scenario, Simulation simulation, Link link, boolean narrate) {
    AtomicReference<String> law = new AtomicReference<>("none");
    try (RunFiles files = new RunFiles(out.resolve(scenario.name()));
        Progress progress = new Progress(session, scenario.name())) {
      Result result =
          simulation.run(
              link,
              (second, plant, decisions) -> {
                files.second(second, plant, decisions);
                decisions.forEach(decision -> law.set(decision.getLaw()));
                if (narrate) {
                  narrate(scenario, second, decisions);
                  if (session.stop().isRequested()) {
                    simulation.stop();
                  }
                } else {
                  progress.show(second, scenario.durationS());
                  session.stop().check();
                }
              });
      String lawName = String.valueOf(law.get());
      files.summarize(scenario, lawName, result);
      rows.add(
          List.of(
              scenario.name(),
              lawName,
              result.outcome().key(),
              result.clearedAtS().isPresent()
                  ? String.valueOf(result.clearedAtS().getAsInt())
                  : "-",
              CsvFile.fixed(result.mwMoved(), 1),
              String.valueOf(result.relapses())));
      if (!result.cause().isEmpty()) {
        causes.add(scenario.name() + ": " + result.cause());
      }
      return result;
    }
  }

  private void narrate(Scenario scenario, int second, List<Decision> decisions) {
    scenario.events().stream()
        .filter(event -> event.atS() == second)
        .forEach(event -> session.say(format("%5d s  %s", second, describe(event))));
    decisions.forEach(decision -> session.say(format("%5d s  %s", second, Words.line(decision))));
  }

  static String describe(Event event) {
    if (event instanceof Event.AddLoad load) {
      return format("%s takes %.1f MW and %.1f MVAr more", load.bus(), load.mw(), load.mvar());
    }
    Event.Switch switching = (Event.Switch) event;
    return switching.element() + (switching.inService() ? " closes" : " trips");
  }

  void finish() {
    session.table(HEADER, rows);
    causes.forEach(session::say);
    session.say("Results are in " + out);
  }
}
