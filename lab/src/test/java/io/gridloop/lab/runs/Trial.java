package io.gridloop.lab.runs;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.Settings;
import io.gridloop.grid.Device;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.lab.bench.OpenLoadFlow;
import io.gridloop.lab.loop.Runs;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.streams.store.GridSession;
import io.gridloop.testing.SharedData;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** A closed-loop run of a scenario's text, with what the tests look at afterwards. */
final class Trial {
  final Scenario scenario;
  final Result result;
  final List<Decision> decisions = new ArrayList<>();
  final List<AgcCommand> commands = new ArrayList<>();

  /** By device, for each second. */
  private final Map<String, List<Double>> positions = new HashMap<>();

  /** For each second. */
  final List<Double> objective = new ArrayList<>();

  final List<Double> storedMwh = new ArrayList<>();
  Grid first;
  Grid last;

  Trial(String yaml) {
    this(yaml, false);
  }

  /** With {@code restarting}, the controller is stored and restored after every cycle. */
  Trial(String yaml, boolean restarting) {
    scenario =
        ScenarioFile.parse(
            "trial", yaml, SharedData.ROOT.resolve("examples"), Settings.DEFAULTS::with);
    Settings settings = Settings.DEFAULTS.with(scenario.controller());
    GridSession[] session = {new GridSession(settings)};
    result =
        Runs.unpaced(scenario, settings)
            .run(
                (now, changes, measurements) -> {
                  Link.Replies replies = new Link.Replies(new ArrayList<>(), new ArrayList<>());
                  Stream.<SpecificRecord>concat(changes.stream(), measurements.stream())
                      .forEach(
                          record -> {
                            session[0].accept(record, now.toEpochMilli());
                            while (session[0].controller().hasCycle()) {
                              GridSession.Output output =
                                  session[0]
                                      .poll(Cycle.Delivery.CLOSED_LOOP, Deadline.NONE)
                                      .orElseThrow();
                              replies.decisions().add(output.decision());
                              output.command().ifPresent(replies.commands()::add);
                            }
                          });
                  if (restarting && !replies.decisions().isEmpty()) {
                    try (GridSession used = session[0]) {
                      session[0] =
                          GridSession.restore(
                              settings, used.controller().models(), used.snapshot());
                    }
                  }
                  decisions.addAll(replies.decisions());
                  commands.addAll(replies.commands());
                  return replies;
                },
                this::watch);
    session[0].close();
    assertThat(result.breaches()).isEmpty();
  }

  private void watch(int second, Plant plant, List<Decision> unused) {
    objective.add(plant.objective());
    Grid grid = plant.grid();
    for (int d = 0; d < grid.devices().size(); d++) {
      positions
          .computeIfAbsent(grid.devices().get(d).id(), id -> new ArrayList<>())
          .add(plant.devices().position(d));
    }
    storedMwh.add(grid.devices().size() == 0 ? 0 : plant.devices().storedMwh(0));
    if (second == 0 || second == scenario.durationS()) {
      last = frozen(plant);
      first = second == 0 ? last : first;
    }
  }

  /** The plant as a case, with what its devices feed in taken off the loads. */
  private static Grid frozen(Plant plant) {
    Grid grid = plant.grid();
    double[] fedMw = new double[grid.buses().size()];
    for (int d = 0; d < grid.devices().size(); d++) {
      double mw = grid.devices().get(d).kind().isStepped() ? 0 : plant.devices().position(d);
      fedMw[grid.devices().toBusOf(d)] += mw;
      fedMw[grid.devices().busOf(d)] -= grid.devices().get(d).kind() == Device.Kind.HVDC ? mw : 0;
    }
    return grid.with(
        Stream.<Element>concat(
                IntStream.range(0, fedMw.length)
                    .mapToObj(
                        bus ->
                            grid.buses()
                                .get(bus)
                                .withLoad(plant.loadMw(bus) - fedMw[bus], plant.loadMvar(bus))),
                IntStream.range(0, grid.generators().size())
                    .filter(grid::isRunning)
                    .mapToObj(
                        g ->
                            grid.generators()
                                .get(g)
                                .withOutputMw(plant.outputMw(g))
                                .withVoltageTargetPu(grid.isRegulating(g) ? plant.targetPu(g) : 0)))
            .toList());
  }

  List<Double> positions(String device) {
    return positions.get(device);
  }

  double furthest(String device) {
    return positions(device).stream().mapToDouble(Math::abs).max().orElseThrow();
  }

  /** The seconds at which a device moved. */
  List<Integer> steps(String device) {
    List<Double> path = positions(device);
    return IntStream.range(1, path.size())
        .filter(second -> !path.get(second).equals(path.get(second - 1)))
        .boxed()
        .toList();
  }

  int clearedAtS() {
    return result.clearedAtS().orElseThrow();
  }

  /** The most that any unit ends from where it began. */
  double driftMw() {
    return IntStream.range(0, first.generators().size())
        .mapToDouble(
            g ->
                Math.abs(
                    last.generators().get(g).outputMw() - first.generators().get(g).outputMw()))
        .max()
        .orElseThrow();
  }

  /** By Open Load Flow, in percent of the limits that hold after an outage. */
  static double worstLoading(Grid grid, boolean reactiveLimits) {
    OpenLoadFlow judge = new OpenLoadFlow(grid, reactiveLimits).precisely();
    judge.solve();
    return IntStream.range(0, grid.branches().size())
        .filter(grid::isLive)
        .mapToObj(grid.branches()::get)
        .mapToDouble(branch -> 100 * judge.mva(branch.id()) / branch.rating().postOutageLimit())
        .max()
        .orElseThrow();
  }
}
