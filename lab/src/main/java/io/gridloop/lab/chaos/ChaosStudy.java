package io.gridloop.lab.chaos;

import static java.util.Objects.requireNonNull;

import io.gridloop.console.Chart;
import io.gridloop.console.Words;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.text.Table;
import io.gridloop.job.CsvFile;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.LockStepCluster;
import io.gridloop.lab.loop.LockStepLink;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.lab.loop.Via;
import io.gridloop.lab.study.PaperCases;
import io.gridloop.lab.study.StudyOutput;
import io.gridloop.lab.study.Trials;
import io.gridloop.schemas.Topics;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.scenario.Equipment;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.streams.Audit;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sweeps faults over contingencies, and checks the invariants from the plant's side. */
public final class ChaosStudy {

  private static final int QUIET_S = 60;

  /** A scenario, and how it goes with the grid left alone. */
  private record Subject(Scenario scenario, Trials.Run alone, WeakSpots spots) {}

  private record Plan(ChaosCase fault, Subject subject, Trials.Trial trial) {}

  private final List<String> faults = new ArrayList<>();
  private final Terminal terminal;
  private final List<Settings> laws;
  private final Trials batch;
  private final StudyOutput output;

  public ChaosStudy(Terminal terminal, List<Settings> laws, Trials batch, StudyOutput output) {
    this.terminal = terminal;
    this.laws = laws;
    this.batch = batch;
    this.output = output;
  }

  /**
   * Runs each fault on each scenario.
   *
   * @param files of scenarios; none for the built-in ones
   * @param chosen none for all
   */
  public void sweep(List<Path> files, List<ChaosCase> chosen, int seeds, Via via) {
    List<Subject> subjects =
        batch.map(
            "left alone",
            scenarios(files),
            scenario ->
                new Subject(
                    scenario,
                    batch.run(new Trials.Trial(scenario, laws.get(0)), Link.NONE),
                    WeakSpots.of(scenario, laws.get(0))));
    Set<ChaosCase> cases =
        chosen.isEmpty()
            ? EnumSet.allOf(ChaosCase.class)
            : EnumSet.of(ChaosCase.NONE, chosen.toArray(ChaosCase[]::new));
    List<Plan> plans = new ArrayList<>();
    for (Settings law : laws) {
      for (ChaosCase fault : cases) {
        for (Subject subject : subjects) {
          IntStream.rangeClosed(1, fault == ChaosCase.NONE ? 1 : seeds)
              .forEach(
                  seed ->
                      plans.add(
                          new Plan(
                              fault,
                              subject,
                              new Trials.Trial(
                                  fault.over(
                                      subject.scenario(),
                                      1000L * seed + subjects.indexOf(subject),
                                      subject.spots()),
                                  law))));
        }
      }
    }
    List<Trials.Trial> trials = plans.stream().map(Plan::trial).toList();
    tabulate(plans, via == Via.DIRECT ? batch.run("faults", trials) : runOnKafka(trials));
  }

  /** Writes the report, and returns whether every invariant held. */
  public boolean finish() {
    output.finish("Chaos study", faults);
    return faults.isEmpty();
  }

  /** Faults slow a run down, so it gets twice its time. */
  private List<Scenario> scenarios(List<Path> files) {
    PaperCases paper = new PaperCases();
    Stream<Scenario> builtIn =
        Stream.of(
                PaperCases.TABLE_LINES.stream().map(line -> paper.overload(line, 10)),
                Stream.of(38, 63).map(paper::voltageEvent).map(paper::voltage),
                Stream.of(20, 30, 50, 96).map(paper::trip))
            .flatMap(Function.identity());
    return (files.isEmpty() ? builtIn : files.stream().map(Runs::read))
        .map(
            scenario ->
                scenario
                    .withTelemetry(scenario.reporting(), Faults.NONE)
                    .withEquipment(Equipment.IDEAL)
                    .lasting(Math.max(600, 2 * scenario.durationS()), QUIET_S))
        .toList();
  }

  private List<Trials.Run> runOnKafka(List<Trials.Trial> trials) {
    try (ScratchCluster scratchCluster = new ScratchCluster(Topics.DEFAULT);
        LockStepCluster cluster =
            new LockStepCluster(scratchCluster, scratchCluster.connection(), terminal.stop())) {
      AtomicInteger number = new AtomicInteger();
      return new Trials(terminal, 1)
          .map(
              "faults",
              trials,
              trial -> {
                String gridId = "run-" + number.incrementAndGet();
                try (LockStepLink link = cluster.link(gridId, trial.settings())) {
                  Trials.Run run = batch.run(trial, link);
                  Audit.run(scratchCluster.connection(), gridId).differences().stream()
                      .findFirst()
                      .ifPresent(
                          difference ->
                              faults.add(
                                  "The audit of "
                                      + run.name()
                                      + " differs at "
                                      + difference
                                      + "."));
                  return run;
                }
              });
    }
  }

  /** Faults in the data do not touch a grid that is left alone, but its equipment does. */
  private Trials.Run twin(Plan plan) {
    return plan.trial().scenario().equipment().equals(Equipment.IDEAL)
        ? plan.subject().alone()
        : batch.run(plan.trial(), Link.NONE);
  }

  private void tabulate(List<Plan> plans, List<Trials.Run> runs) {
    List<Trials.Run> twins = batch.map("twins", plans, this::twin);
    List<List<String>> breaches =
        IntStream.range(0, plans.size())
            .mapToObj(i -> Invariants.breaches(runs.get(i), twins.get(i)))
            .toList();
    output.csv(
        "chaos-runs.csv",
        Trials.header("fault", "scenario", "seed", "breaches"),
        IntStream.range(0, plans.size())
            .mapToObj(
                i ->
                    runs.get(i)
                        .row(
                            Table.key(plans.get(i).fault().name()),
                            runs.get(i).name(),
                            plans.get(i).trial().scenario().faults().seed(),
                            String.join("; ", breaches.get(i))))
            .toList());
    Map<String, List<Integer>> groups =
        IntStream.range(0, plans.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> runs.get(i).law() + plans.get(i).fault(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<List<String>> rows = new ArrayList<>();
    List<Chart> charts = new ArrayList<>();
    groups
        .values()
        .forEach(
            group -> {
              ChaosCase fault = plans.get(group.get(0)).fault();
              List<Trials.Run> own = group.stream().map(runs::get).toList();
              // Each run against its own fault-free twin, where both cleared.
              int[] times = new int[2];
              for (int i : group) {
                Trials.Run clean =
                    runs.get(
                        requireNonNull(groups.get(runs.get(i).law() + ChaosCase.NONE)).stream()
                            .filter(j -> plans.get(j).subject().equals(plans.get(i).subject()))
                            .findFirst()
                            .orElseThrow());
                times[0] += clean.cleared() ? runs.get(i).result().clearedAtS().orElse(0) : 0;
                times[1] += runs.get(i).cleared() ? clean.result().clearedAtS().orElse(0) : 0;
              }
              output.count(fault.description, own);
              rows.add(
                  List.of(
                      Table.key(fault.name()),
                      own.get(0).law(),
                      String.valueOf(own.size()),
                      CsvFile.fixed(
                          100.0
                              * own.stream().filter(run -> run.result().cause().isEmpty()).count()
                              / own.size(),
                          1),
                      CsvFile.fixed((double) times[0] / times[1], 3),
                      String.valueOf(own.stream().mapToInt(run -> run.result().relapses()).sum()),
                      String.valueOf(group.stream().mapToInt(i -> breaches.get(i).size()).sum()),
                      fault.description));
              if (EnumSet.of(ChaosCase.NONE, ChaosCase.ALL_AT_ONCE, ChaosCase.BLACKOUT)
                  .contains(fault)) {
                charts.add(
                    Trials.curves(Words.of(fault) + ", " + own.get(0).law(), own, run -> false));
              }
            });
    output.summary(
        "chaos.csv",
        "Faults",
        List.of(
            "fault",
            "law",
            "runs",
            "cleared %",
            "time ratio",
            "relapses",
            "breaches",
            "description"),
        rows);
    output.report().charts(charts);
    long breached = breaches.stream().filter(found -> !found.isEmpty()).count();
    if (breached > 0) {
      faults.add(breached + " runs breached an invariant; chaos-runs.csv names them.");
    }
  }

  /** Kills and freezes real processes, under the last of the laws. */
  public void drill(Class<?> program) {
    Settings settings = laws.get(laws.size() - 1);
    List<List<String>> rows = new ArrayList<>();
    try (Drills drills = new Drills(program, settings, terminal.stop())) {
      for (Drills.Outcome outcome :
          new Trials(terminal, 1).map("drills", List.of(Drills.Drill.values()), drills::run)) {
        rows.add(
            List.of(
                outcome.drill().description,
                CsvFile.fixed(outcome.gapS(), 1),
                CsvFile.fixed(outcome.gapS() / settings.get(Setting.CYCLE_S), 1),
                String.valueOf(outcome.audited()),
                outcome.faults().isEmpty() ? "none" : String.join("; ", outcome.faults())));
        outcome
            .faults()
            .forEach(
                fault -> faults.add("Drill '" + outcome.drill().description + "': " + fault + "."));
      }
    }
    output.summary(
        "drills.csv",
        "Drills, with real processes",
        List.of("drill", "longest gap s", "cycles", "decisions audited", "faults"),
        rows);
  }
}
