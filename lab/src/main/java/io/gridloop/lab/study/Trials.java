package io.gridloop.lab.study;

import io.gridloop.console.Chart;
import io.gridloop.control.Settings;
import io.gridloop.job.CsvFile;
import io.gridloop.job.Failure;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.DirectLink;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.runs.RunOutput;
import io.gridloop.schemas.Decisions;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs many direct simulations in parallel. Results come back in the order of the trials. */
public record Trials(Terminal terminal, int threads) {
  private static final int CURVE_STEP_S = 2;

  /** One scenario under one set of settings. */
  public record Trial(Scenario scenario, Settings settings) {}

  /**
   * How a trial went.
   *
   * @param objective the true L, every second
   * @param imbalanceMw the slack's distance from its nominal MW, every second
   */
  public record Run(Trial trial, Result result, List<Float> objective, List<Float> imbalanceMw) {
    static final List<String> COLUMNS =
        List.of(
            "law", "outcome", "cleared_at_s", "mw_moved", "relapses", "first_estimate_s", "cause");

    public String name() {
      return trial.scenario().name();
    }

    public String law() {
      return trial.settings().law();
    }

    public boolean cleared() {
      return result.clearedAtS().isPresent();
    }

    /** The given cells, followed by those of {@link #COLUMNS}. */
    public List<String> row(Object... first) {
      return Stream.concat(
              Arrays.stream(first).map(String::valueOf),
              Stream.of(
                  law(),
                  result.outcome().key(),
                  cleared() ? RunOutput.clearedAt(result) : "",
                  CsvFile.fixed(result.mwMoved(), 1),
                  String.valueOf(result.relapses()),
                  CsvFile.fixed(result.firstEstimateS().orElse(Double.NaN), 0),
                  result.cause()))
          .toList();
    }
  }

  public static List<String> header(String... first) {
    return Stream.concat(Arrays.stream(first), Run.COLUMNS.stream()).toList();
  }

  public List<Run> run(String label, List<Trial> trials) {
    return map(
        label,
        trials,
        trial -> {
          try (DirectLink link = new DirectLink(trial.settings())) {
            return run(trial, link);
          }
        });
  }

  public Run run(Trial trial, Link link) {
    List<Float> objective = new ArrayList<>();
    List<Float> imbalance = new ArrayList<>();
    Simulation simulation = Runs.unpaced(trial.scenario(), trial.settings());
    AtomicInteger restingCycles = new AtomicInteger();
    Result result =
        simulation.run(
            link,
            (second, plant, decisions) -> {
              terminal.stop().check();
              objective.add((float) plant.objective());
              imbalance.add((float) Math.abs(plant.imbalanceMw()));
              // A controller that has said that it cannot, and has come to rest, will not change
              // its mind.
              for (Decision decision : decisions) {
                restingCycles.set(
                    decision.getState() == GridState.BEYOND_REACH && !Decisions.moves(decision)
                        ? restingCycles.get() + 1
                        : 0);
              }
              if (restingCycles.get() >= 10 && trial.scenario().faults().equals(Faults.NONE)) {
                simulation.stop();
              }
            });
    return new Run(trial, result, objective, imbalance);
  }

  public <T, R> List<R> map(String label, List<T> inputs, Function<T, R> work) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try (Progress progress = new Progress(terminal, label)) {
      AtomicInteger done = new AtomicInteger();
      List<Future<R>> futures =
          inputs.stream()
              .map(
                  input ->
                      pool.submit(
                          () -> {
                            R result = work.apply(input);
                            progress.show(done.incrementAndGet(), inputs.size());
                            return result;
                          }))
              .toList();
      List<R> results = new ArrayList<>();
      for (Future<R> future : futures) {
        results.add(future.get());
      }
      return results;
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Failure("stopped before the end");
    } finally {
      pool.shutdownNow();
    }
  }

  /** L over time for many runs, with some of them named. */
  public static Chart curves(String title, List<Run> runs, Predicate<Run> named) {
    int seconds =
        runs.stream().mapToInt(run -> run.result().clearedAtS().orElse(0)).max().orElse(0) + 10;
    int step = Math.max(CURVE_STEP_S, seconds / 120);
    List<Integer> times = IntStream.iterate(0, t -> t <= seconds, t -> t + step).boxed().toList();
    return new Chart(
        title,
        "L, pu",
        false,
        times.stream().map(Double::valueOf).toList(),
        runs.stream()
            .sorted(Comparator.comparing(named::test))
            .map(
                run ->
                    new Chart.Series(
                        run.name(),
                        named.test(run) ? Chart.Style.NORMAL : Chart.Style.FAINT,
                        times.stream()
                            .map(
                                t ->
                                    t < run.objective().size()
                                        ? run.objective().get(t)
                                        : Double.NaN)
                            .toList()))
            .toList());
  }

  static IntSummaryStatistics clearingTimes(List<Run> runs) {
    return runs.stream()
        .flatMapToInt(run -> run.result().clearedAtS().stream())
        .summaryStatistics();
  }
}
