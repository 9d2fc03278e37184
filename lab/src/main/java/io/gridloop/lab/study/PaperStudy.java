package io.gridloop.lab.study;

import io.gridloop.console.Chart;
import io.gridloop.console.Report;
import io.gridloop.control.Settings;
import io.gridloop.job.CsvFile;
import io.gridloop.lab.demo.Demo;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.runs.RunOutput;
import io.gridloop.lab.runs.TraceRecorder;
import io.gridloop.simulator.scenario.Equipment;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The test section of the paper, rerun. */
public final class PaperStudy {

  public enum Part {
    OVERLOADS,
    ERRORS,
    VOLTAGES,
    DYNAMIC
  }

  /** The paper's mean, least and greatest seconds for each line of its table. */
  private static final List<List<String>> PUBLISHED =
      List.of(
          List.of("115.4", "101", "137"),
          List.of("63.3", "57", "67"),
          List.of("25.5", "25", "27"),
          List.of("125.2", "122", "135"),
          List.of("113.7", "107", "133"),
          List.of("91.0", "91", "91"));

  private static final List<String> FIGURES =
      List.of("law", "runs", "cleared", "mean s", "min s", "max s", "mean MW");

  private final List<Settings> laws;
  private final Trials batch;
  private final StudyOutput output;
  private final PaperCases cases = new PaperCases();
  private final List<Integer> lines = cases.lines(0.1);

  public PaperStudy(List<Settings> laws, Trials batch, StudyOutput output) {
    this.laws = laws;
    this.batch = batch;
    this.output = output;
  }

  /**
   * Runs the parts, and writes the report.
   *
   * @param errorRuns on each line with susceptance errors
   */
  public void run(Collection<Part> parts, int errorRuns) {
    for (Part part : EnumSet.copyOf(parts)) {
      switch (part) {
        case OVERLOADS -> overloads();
        case ERRORS -> errors(errorRuns);
        case VOLTAGES -> voltages();
        case DYNAMIC -> dynamic();
      }
    }
    output.finish("The paper's studies", List.of());
  }

  private List<Trials.Run> run(String part, Settings law, Stream<Scenario> scenarios) {
    List<Trials.Run> runs =
        batch.run(
            part + ", " + law.law(),
            scenarios.map(scenario -> new Trials.Trial(scenario, law)).toList());
    output.count(part, runs);
    return runs;
  }

  private void overloads() {
    List<List<String>> all = new ArrayList<>();
    List<List<String>> summary = new ArrayList<>();
    List<Chart> charts = new ArrayList<>();
    for (Settings law : laws) {
      for (int mva : List.of(5, 10, 15)) {
        List<Trials.Run> runs =
            run(
                "overloads of " + mva + " MVA",
                law,
                lines.stream().map(line -> cases.overload(line, mva)));
        IntStream.range(0, lines.size())
            .forEach(
                i -> all.add(runs.get(i).row(lines.get(i), "branch-" + (lines.get(i) + 1), mva)));
        summary.add(figures(runs, mva));
        charts.add(
            Trials.curves(
                mva + " MVA, " + law.law(),
                runs,
                run ->
                    PaperCases.TABLE_LINES.stream()
                        .anyMatch(line -> run.name().equals("line " + line))));
      }
    }
    output.csv("overloads.csv", Trials.header("paper_line", "branch", "overload_mva"), all);
    output.summary(
        "overloads-summary.csv",
        "Overloads on the " + lines.size() + " lines that meet the paper's conditions",
        header("MVA"),
        summary);
    output.report().charts(charts);
  }

  private void errors(int count) {
    List<List<String>> all = new ArrayList<>();
    List<List<String>> summary = new ArrayList<>();
    for (int line : PaperCases.TABLE_LINES) {
      Scenario scenario = cases.overload(line, 10);
      for (Settings law : laws) {
        List<Trials.Run> runs =
            run(
                "errors on line " + line,
                law,
                IntStream.rangeClosed(1, count)
                    .mapToObj(
                        seed ->
                            scenario.withTelemetry(
                                scenario.reporting(),
                                new Faults(
                                    seed,
                                    Faults.Link.PERFECT,
                                    Faults.Link.PERFECT,
                                    Faults.Link.PERFECT,
                                    1,
                                    0.2,
                                    0,
                                    0,
                                    List.of()))));
        runs.forEach(run -> all.add(run.row(line, run.trial().scenario().faults().seed())));
        summary.add(
            Stream.concat(
                    figures(runs, line).stream(),
                    PUBLISHED.get(PaperCases.TABLE_LINES.indexOf(line)).stream())
                .toList());
      }
    }
    output.csv("errors.csv", Trials.header("paper_line", "seed"), all);
    output.summary(
        "errors-summary.csv",
        "10 MVA overloads with 20 % susceptance errors and a stale measurement",
        Stream.concat(
                header("line").stream(),
                Stream.of("published mean s", "published min s", "published max s"))
            .toList(),
        summary);
  }

  private void voltages() {
    List<Event.AddLoad> events =
        PaperCases.VOLTAGE_BUSES.stream().map(cases::voltageEvent).toList();
    List<List<String>> alone = new ArrayList<>();
    List<List<String>> paired = new ArrayList<>();
    List<List<String>> summary = new ArrayList<>();
    List<Chart> charts = new ArrayList<>();
    for (Settings law : laws) {
      List<Trials.Run> singles = run("voltages", law, events.stream().map(cases::voltage));
      IntStream.range(0, events.size())
          .forEach(
              i ->
                  alone.add(
                      singles
                          .get(i)
                          .row(events.get(i).bus(), CsvFile.fixed(events.get(i).mvar(), 1))));
      List<Trials.Run> pairs =
          run(
              "pairings",
              law,
              lines.stream()
                  .flatMap(
                      line ->
                          events.stream()
                              .map(
                                  event ->
                                      PaperCases.scenario(
                                          "line " + line + " and " + event.bus(),
                                          cases.overload(line, 5).grid(),
                                          List.of(event)))));
      IntStream.range(0, pairs.size())
          .forEach(
              i ->
                  paired.add(
                      pairs
                          .get(i)
                          .row(lines.get(i / events.size()), events.get(i % events.size()).bus())));
      summary.addAll(List.of(figures(singles, "alone"), figures(pairs, "with a 5 MVA overload")));
      charts.addAll(
          List.of(
              Trials.curves("Alone, " + law.law(), singles, run -> true),
              Trials.curves(
                  "With an overload, " + law.law(),
                  pairs,
                  run -> run.name().startsWith("line 67 "))));
    }
    output.csv("voltages.csv", Trials.header("bus", "added_mvar"), alone);
    output.csv("pairings.csv", Trials.header("paper_line", "bus"), paired);
    output.summary(
        "voltages-summary.csv",
        "Voltage violations of 0.01 pu at six buses",
        header("violation"),
        summary);
    output.report().charts(charts);
  }

  private void dynamic() {
    Scenario demo = Demo.scenario();
    // The paper's line stays out.
    Scenario scenario =
        demo.withEvents(demo.events().subList(0, 1))
            .withEquipment(Equipment.IDEAL)
            .lasting(420, Scenario.NEVER);
    List<List<String>> summary = new ArrayList<>();
    List<List<String>> course = new ArrayList<>();
    Report charts = new Report();
    for (Settings law : laws) {
      TraceRecorder trace = new TraceRecorder(scenario.grid());
      List<Double> deviationsMilliHz = new ArrayList<>();
      Result result =
          Runs.direct(
              scenario,
              law,
              (second, plant, decisions) -> {
                trace.second(second, plant, decisions);
                deviationsMilliHz.add(1000 * Math.abs(plant.frequencyHz().orElseThrow() - 50));
                course.add(
                    List.of(
                        law.law(),
                        String.valueOf(second),
                        CsvFile.fixed(plant.objective(), 6),
                        decisions.isEmpty()
                            ? ""
                            : CsvFile.fixed(decisions.get(0).getPenalizedObjective(), 6),
                        CsvFile.fixed(plant.frequencyHz().orElseThrow(), 6)));
              });
      output.count(
          "dynamic",
          List.of(new Trials.Run(new Trials.Trial(scenario, law), result, List.of(), List.of())));
      IntToDoubleFunction peakFrom =
          second ->
              deviationsMilliHz.stream()
                  .skip(second)
                  .mapToDouble(Double::doubleValue)
                  .max()
                  .orElse(Double.NaN);
      summary.add(
          List.of(
              law.law(),
              RunOutput.clearedAt(result),
              CsvFile.fixed(result.mwMoved(), 1),
              CsvFile.fixed(peakFrom.applyAsDouble(0), 2),
              CsvFile.fixed(peakFrom.applyAsDouble(60), 2)));
      charts.paragraph("Law: " + law.law()).charts(trace.charts());
    }
    output.csv(
        "dynamic.csv",
        List.of("law", "time_s", "objective", "penalized_objective", "frequency_hz"),
        course);
    output.summary(
        "dynamic-summary.csv",
        "Dynamic outage of line 30 at 20 s",
        List.of("law", "cleared at s", "MW moved", "peak mHz", "peak mHz from 60 s"),
        summary);
    output.report().append(charts);
  }

  private static List<String> header(String first) {
    return Stream.concat(Stream.of(first), FIGURES.stream()).toList();
  }

  /** Times and MW are of the runs that cleared. */
  private static List<String> figures(List<Trials.Run> runs, Object first) {
    IntSummaryStatistics times = Trials.clearingTimes(runs);
    boolean any = times.getCount() > 0;
    return List.of(
        String.valueOf(first),
        runs.get(0).law(),
        String.valueOf(runs.size()),
        String.valueOf(times.getCount()),
        any ? CsvFile.fixed(times.getAverage(), 1) : "",
        any ? String.valueOf(times.getMin()) : "",
        any ? String.valueOf(times.getMax()) : "",
        CsvFile.fixed(
            runs.stream()
                .filter(Trials.Run::cleared)
                .mapToDouble(run -> run.result().mwMoved())
                .average()
                .orElse(Double.NaN),
            1));
  }
}
