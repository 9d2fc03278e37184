package io.gridloop.cli;

import io.gridloop.console.Chart;
import io.gridloop.console.Words;
import io.gridloop.control.Settings;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.simulator.Plant;
import io.gridloop.simulator.Result;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "n-1",
    description =
        "Trips every branch and generator of a grid in turn, and ranks the outages: those beyond"
            + " reach first, then by time to clear, then by load lost.",
    footer = "  gridloop study n-1 examples/five-bus.m")
final class OutageStudyCommand implements Runnable {
  private static final List<Result.Outcome> RANKING =
      List.of(
          Result.Outcome.BEYOND_REACH,
          Result.Outcome.NOT_CLEARED,
          Result.Outcome.COLLAPSED,
          Result.Outcome.CLEARED,
          Result.Outcome.NO_VIOLATION);
  private static final int QUIET_S = 30;

  private final Session session;

  @Parameters(
      paramLabel = "CASE",
      description = CaseArgument.DESCRIPTION + " A scenario also gives its physics.")
  private String name = "";

  @Option(
      names = "--duration",
      paramLabel = "SECONDS",
      description = "The most that one outage may take. Default: 1200.")
  private int durationS = 1200;

  @Option(
      names = "--no-q-limits",
      description = "Let regulators hold their voltage whatever MVAr it takes.")
  private boolean unlimited;

  @Mixin private CaseArgument cases = new CaseArgument();
  @Mixin private StudyOptions options = new StudyOptions();

  OutageStudyCommand(Session session) {
    this.session = session;
  }

  @Override
  public void run() {
    Grid grid = cases.load(name).grid();
    Scenario.Physics given =
        ScenarioFile.isScenario(name)
            ? Runs.read(Path.of(name)).physics()
            : new Scenario.Physics(true, 3, Optional.empty(), 0);
    Scenario.Physics physics =
        new Scenario.Physics(
            given.reactiveLimits() && !unlimited, given.agcPeriodS(), given.dynamics(), 0);
    StudyOptions.within("--duration", durationS, 86_400);
    List<Settings> laws = options.laws("coupled");
    StudyBook book = options.book(session);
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
                + Words.some(intact.violations(), 5)
                + ", so every run has to clear that too.";
        session.say(remark);
        book.report().paragraph(remark);
      }
    }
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
    List<Trials.Run> runs =
        options.batch(session).run("outages", trials).stream()
            .sorted(
                Comparator.comparingInt((Trials.Run run) -> RANKING.indexOf(run.result().outcome()))
                    .thenComparingInt(run -> -run.result().clearedAtS().orElse(0))
                    .thenComparingDouble(run -> -run.result().lostLoadMw()))
            .toList();
    book.count("n-1", runs);
    book.summary(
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
    book.summary(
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
    book.report()
        .charts(
            Stream.of(
                    Trials.curves(
                        "Outages that were cleared", cleared, run -> cleared.indexOf(run) < 5))
                .filter(Chart::hasData)
                .toList());
    book.finish("Single outages of " + CaseArgument.nameOf(name), List.of());
  }
}
