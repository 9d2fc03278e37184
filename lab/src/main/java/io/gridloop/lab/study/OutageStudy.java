package io.gridloop.lab.study;

import io.gridloop.console.Chart;
import io.gridloop.control.Settings;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.job.CsvFile;
import io.gridloop.job.Failure;
import io.gridloop.job.Terminal;
import io.gridloop.job.Text;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Trips every branch and generator of a grid in turn, and ranks the outages. */
public record OutageStudy(
    Terminal terminal, List<Settings> laws, Trials batch, StudyOutput output) {

  private static final List<Result.Outcome> RANKING =
      List.of(
          Result.Outcome.BEYOND_REACH,
          Result.Outcome.NOT_CLEARED,
          Result.Outcome.COLLAPSED,
          Result.Outcome.CLEARED,
          Result.Outcome.NO_VIOLATION);

  private static final int QUIET_S = 30;

  /** Runs each outage for at most {@code durationS}, and writes the report. */
  public void run(String name, Grid grid, Scenario.Physics physics, int durationS) {
    checkIntact(name, grid, physics);
    List<Trials.Run> runs = ranked(grid, physics, durationS);
    output.count("n-1", runs);
    tabulate(runs);
    output.finish("Single outages of " + name, List.of());
  }

  private void checkIntact(String name, Grid grid, Scenario.Physics physics) {
    try (Plant intact = new Plant(grid, physics)) {
      intact
          .solve()
          .ifPresent(
              cause -> {
                throw new Failure(name + " has no solution before any outage: " + cause);
              });
      if (!intact.violations().isEmpty()) {
        String remark =
            "The intact grid already violates "
                + Text.some(intact.violations(), 5)
                + ", so every run has to clear that too.";
        terminal.say(remark);
        output.report().paragraph(remark);
      }
    }
  }

  private List<Trials.Run> ranked(Grid grid, Scenario.Physics physics, int durationS) {
    Stream<Element> elements =
        Stream.concat(
            IntStream.range(0, grid.branches().size())
                .filter(grid::isLive)
                .mapToObj(grid.branches()::get),
            IntStream.range(0, grid.generators().size())
                .filter(grid::isRunning)
                .mapToObj(grid.generators()::get));
    List<Trials.Trial> trials =
        elements
            .map(
                element ->
                    Scenario.of(element.id(), grid, durationS)
                        .withPhysics(physics)
                        .withEvents(List.of(new Event.Switch(0, element.id(), false)))
                        .lasting(durationS, QUIET_S))
            .flatMap(scenario -> laws.stream().map(law -> new Trials.Trial(scenario, law)))
            .toList();
    return batch.run("outages", trials).stream()
        .sorted(
            Comparator.comparingInt((Trials.Run run) -> RANKING.indexOf(run.result().outcome()))
                .thenComparingInt(run -> -run.result().clearedAtS().orElse(0))
                .thenComparingDouble(run -> -run.result().lostLoadMw()))
        .toList();
  }

  private void tabulate(List<Trials.Run> runs) {
    output.summary(
        "n-1-summary.csv",
        "Outcomes",
        List.of("law", "outcome", "outages"),
        laws.stream()
            .flatMap(
                law ->
                    RANKING.stream()
                        .map(
                            outcome ->
                                List.of(
                                    law.law(),
                                    outcome.key(),
                                    String.valueOf(
                                        runs.stream()
                                            .filter(
                                                run ->
                                                    run.law().equals(law.law())
                                                        && run.result().outcome() == outcome)
                                            .count()))))
            .toList());
    output.summary(
        "n-1.csv",
        "Outages, the worst first",
        Stream.concat(Trials.header("outage").stream(), Stream.of("islands", "lost_load_mw"))
            .toList(),
        runs.stream()
            .map(
                run ->
                    Stream.concat(
                            run.row(run.name()).stream(),
                            Stream.of(
                                String.valueOf(run.result().islands()),
                                CsvFile.fixed(run.result().lostLoadMw(), 1)))
                        .toList())
            .toList());
    List<Trials.Run> cleared = runs.stream().filter(Trials.Run::cleared).limit(300).toList();
    output
        .report()
        .charts(
            Stream.of(
                    Trials.curves(
                        "Outages that were cleared", cleared, run -> cleared.indexOf(run) < 5))
                .filter(Chart::hasData)
                .toList());
  }
}
