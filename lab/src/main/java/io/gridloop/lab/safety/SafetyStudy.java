package io.gridloop.lab.safety;

import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.grid.text.Table;
import io.gridloop.job.CsvFile;
import io.gridloop.job.Scratch;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.study.StudyOutput;
import io.gridloop.lab.study.Trials;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Runs the safety campaign, or judges given scenarios by its rules, and writes the report. */
public record SafetyStudy(Terminal terminal, Settings settings, Trials batch, Path out) {
  /** Of the runs with one wrong meter, the share that must still be helped. */
  private static final double HELPED = 0.9;

  /** Of all runs, the share that may name a healthy unit. */
  private static final double BLAMING = 0.01;

  private record Run(String name, Judgement judgement) {}

  /**
   * Returns whether every rule held.
   *
   * @param cases by the name that a scenario gives each, the grids to draw from beside the made-up
   *     ones
   * @param shrunk how many failures of each rule are written as scenario files
   */
  public boolean campaign(long firstSeed, int count, Map<String, Grid> cases, int shrunk) {
    try (Scratch scratch = new Scratch()) {
      Campaign campaign = new Campaign(cases, settings, scratch.resolve("runs"));
      List<Run> runs =
          batch.map(
              "runs",
              LongStream.range(firstSeed, firstSeed + count).boxed().toList(),
              seed -> new Run(String.valueOf(seed), campaign.judge(campaign.draw(seed))));
      List<Map.Entry<String, Finding>> failures =
          Arrays.stream(Finding.Rule.values())
              .flatMap(
                  rule ->
                      runs.stream()
                          .flatMap(
                              run ->
                                  run.judgement().failures().stream()
                                      .filter(finding -> finding.rule() == rule)
                                      .map(finding -> Map.entry(run.name(), finding)))
                          .limit(shrunk))
              .toList();
      batch.map(
          "shrinking", failures, failure -> shrink(campaign, failure.getKey(), failure.getValue()));
      return report(runs);
    }
  }

  private Path shrink(Campaign campaign, String seed, Finding found) {
    Map.Entry<Recipe, Finding> least = campaign.shrink(campaign.draw(Long.parseLong(seed)), found);
    Finding finding = least.getValue();
    return least
        .getKey()
        .write(
            out.resolve("failures").resolve(Table.key(finding.rule().name()) + "-" + seed),
            finding.rule().words + " at " + finding.atS() + " s: " + finding.detail());
  }

  /** Returns whether every rule held. */
  public boolean judge(List<Path> files) {
    return report(
        batch.map(
            "runs",
            files,
            file -> new Run(file.toString(), Judgement.of(Runs.read(file), settings))));
  }

  private boolean report(List<Run> runs) {
    StudyOutput output = new StudyOutput(terminal, out);
    List<Judgement> all = runs.stream().map(Run::judgement).toList();
    output.summary(
        "safety.csv",
        "Runs that broke a rule",
        List.of("rule", "runs", "under a hidden fault"),
        Arrays.stream(Finding.Rule.values())
            .map(rule -> List.of(rule.words, broke(all, rule, false), broke(all, rule, true)))
            .toList());
    long tested = count(all, run -> run.helped().isPresent());
    long helped = count(all, run -> run.helped().orElse(false));
    long blaming = count(all, Judgement::namedHealthyUnit);
    output.summary(
        "shares.csv",
        "Shares",
        List.of("what", "runs", "of", "percent"),
        List.of(
            share("With one wrong meter, a helpful command still came", helped, tested),
            share("A healthy unit was named", blaming, all.size()),
            share(
                "It ended with a hidden fault, which no reading could reveal",
                count(all, Judgement::hiddenFault),
                all.size()),
            share(
                "It broke a rule under a hidden fault",
                count(all, run -> run.findings().stream().anyMatch(Finding::hidden)),
                all.size())));
    output.csv(
        "runs.csv",
        List.of("run", "commands", "helped", "named_healthy_unit", "hidden_fault"),
        runs.stream()
            .map(
                run ->
                    Stream.of(
                            run.name(),
                            run.judgement().commands(),
                            run.judgement().helped().map(String::valueOf).orElse(""),
                            run.judgement().namedHealthyUnit(),
                            run.judgement().hiddenFault())
                        .map(String::valueOf)
                        .toList())
            .toList());
    output.csv(
        "findings.csv",
        List.of("run", "rule", "at_s", "hidden", "detail"),
        runs.stream()
            .flatMap(
                run ->
                    run.judgement().findings().stream()
                        .map(
                            finding ->
                                List.of(
                                    run.name(),
                                    Table.key(finding.rule().name()),
                                    String.valueOf(finding.atS()),
                                    String.valueOf(finding.hidden()),
                                    finding.detail())))
            .toList());
    long failed = count(all, run -> !run.failures().isEmpty());
    boolean sharesHold = helped >= HELPED * tested && blaming < Math.max(1, BLAMING * all.size());
    output.conclude(
        "Safety",
        failed == 0 && sharesHold,
        (failed == 0
                ? "None of " + all.size() + " runs broke a rule."
                : failed + " of " + all.size() + " runs broke a rule; findings.csv lists them.")
            + (sharesHold ? "" : " Too few runs were helped, or too many named a healthy unit."));
    return failed == 0 && sharesHold;
  }

  private static String broke(List<Judgement> runs, Finding.Rule rule, boolean hidden) {
    return String.valueOf(
        count(
            runs,
            run ->
                run.findings().stream()
                    .anyMatch(each -> each.rule() == rule && each.hidden() == hidden)));
  }

  private static long count(List<Judgement> runs, Predicate<Judgement> counted) {
    return runs.stream().filter(counted).count();
  }

  private static List<String> share(String what, long runs, long of) {
    return List.of(
        what, String.valueOf(runs), String.valueOf(of), CsvFile.fixed(100.0 * runs / of, 2));
  }
}
