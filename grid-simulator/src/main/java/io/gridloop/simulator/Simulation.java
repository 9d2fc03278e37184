package io.gridloop.simulator;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Element;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.scada.GridRecords;
import io.gridloop.scada.Receiver;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.simulator.plant.Dispatcher;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.scenario.Event;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.CommandMonitor;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.simulator.scoring.Score;
import io.gridloop.simulator.telemetry.Channel;
import io.gridloop.simulator.telemetry.Scada;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Algorithm 2. Each second: events, the power flow, a scan once a cycle, the
 * controller's commands, AGC, and the ramps.
 */
public final class Simulation {
  /** Sees the run as it goes. */
  public interface Observer {
    Observer NONE = (second, plant, decisions) -> {};

    /** Called once a second, after that second's commands and before its ramps. */
    void second(int second, Plant plant, List<Decision> decisions);

    /** Called just before the plant obeys a command. */
    default void obeying(int second, Plant plant, AgcCommand command) {}
  }

  /**
   * What the plant must know of the controller's settings: its cycle, its default ramps, and the
   * lead that it may give.
   */
  public record Defaults(int cycleS, double rampMwPerS, double rampPuPerS, double leadS) {}

  /** Keeps a wrong susceptance from changing its sign. */
  private static final double MIN_SUSCEPTANCE_FACTOR = 0.1;

  private final Scenario scenario;
  private final Grid planned;
  private final int cycleS;
  private final Instant start;
  private final Random seeds;
  private final Channel<Measurement> measurements;
  private final Channel<TopologyChange> switchings;
  private final Channel<AgcCommand> commands;
  private final Receiver receiver = new Receiver();
  private final CommandMonitor monitor;
  private final Score score;
  private final Deque<Event> scheduled;
  private final Queue<Runnable> requests = new ConcurrentLinkedDeque<>();
  private final List<Event> requested = new ArrayList<>();
  private volatile boolean stopped;

  /** Second 0 is at {@code start}, rounded down to a whole number of cycles since the epoch. */
  public Simulation(Scenario scenario, Defaults defaults, Instant start) {
    this.scenario = scenario;
    cycleS = defaults.cycleS();
    this.start = Instant.ofEpochSecond(start.getEpochSecond() - start.getEpochSecond() % cycleS);
    planned = equipped(scenario, defaults);
    // Each fault has its own stream, so that adding one does not change the others.
    seeds = new Random(new SplittableRandom(scenario.faults().seed()).nextLong());
    measurements = new Channel<>(scenario.faults().measurements(), nextRandom());
    switchings = new Channel<>(scenario.faults().switchings(), nextRandom());
    commands = new Channel<>(scenario.faults().commands(), nextRandom());
    monitor = new CommandMonitor(cycleS, defaults.leadS());
    score = new Score(planned, this.start);
    scheduled = new ArrayDeque<>(scenario.events());
  }

  /**
   * With every unit's ramps. A unit with no reactive range regulates no voltage, unless the run is
   * the textbook's, in which ranges do not count.
   */
  private static Grid equipped(Scenario scenario, Defaults defaults) {
    Grid grid = scenario.grid();
    boolean rangesCount = scenario.physics().reactiveLimits() || scenario.schedule().isPresent();
    return grid.with(
        IntStream.range(0, grid.generators().size())
            .mapToObj(
                g -> {
                  Generator unit = grid.generators().get(g);
                  boolean holdsIsland =
                      grid.isRunning(g) && grid.isReference(grid.busOfGenerator(g));
                  return ((rangesCount || unit.dispatch().variable()) && !holdsIsland
                          ? unit.withoutIdleRegulator()
                          : unit)
                      .withDispatch(
                          unit.dispatch().orRamps(defaults.rampMwPerS(), defaults.rampPuPerS()));
                })
            .toList());
  }

  private Random nextRandom() {
    return new Random(seeds.nextLong());
  }

  public Instant start() {
    return start;
  }

  /** From any thread: switches an element in the next second. */
  public void request(String element, boolean inService) {
    requests.add(() -> requested.add(new Event.Switch(0, element, inService)));
  }

  /** From any thread: changes the share of measurement records that is lost. */
  public void requestDrop(double share) {
    requests.add(() -> measurements.setDrop(share));
  }

  /** From any thread: ends the run after this second. */
  public void stop() {
    stopped = true;
  }

  /** Runs once. */
  public Result run(Link controller, Observer observer) {
    Link link = new LateLink(controller, scenario.faults(), start);
    try (Dispatcher dispatcher =
            scenario.schedule().map(file -> new Dispatcher(file, planned)).orElse(null);
        Plant plant =
            new Plant(
                dispatcher == null ? planned : dispatcher.start(),
                scenario.physics(),
                scenario.equipment())) {
      Optional<String> collapse = plant.solve();
      Scada scada =
          new Scada(
              plant,
              scenario.reporting(),
              scenario.faults(),
              scenario.equipment(),
              nextRandom(),
              dispatcher != null);
      List<TopologyChange> changes =
          new ArrayList<>(GridRecords.model(controllersModel(plant), scenario.name(), start));
      Random loads = nextRandom();
      for (int second = 0; collapse.isEmpty(); second++) {
        Instant now = start.plusSeconds(second);
        applyEvents(second, now, plant, dispatcher, link);
        if (scenario.equipment().loadWander() > 0 && second % cycleS == 0) {
          plant.wanderLoads(scenario.equipment().loadWander(), loads);
        }
        collapse = plant.solve();
        if (collapse.isPresent()) {
          collapse = Optional.of("at " + second + " s, " + collapse.get());
          break;
        }
        score.second(second, plant);
        scada.watch();
        if (second % cycleS == 0) {
          for (Measurement record : scada.scan(second, now)) {
            measurements.send(record, second);
          }
        }
        changes.addAll(switchings.receive(second));
        observer.second(
            second, plant, exchange(link, second, now, List.copyOf(changes), plant, observer));
        changes.clear();
        if (stopped
            || second >= scenario.durationS()
            || (scheduled.isEmpty() && score.quietForS() >= scenario.stopAfterClearS())) {
          break;
        }
        plant.advance(second);
      }
      return score.result(collapse, plant, monitor.breaches());
    }
  }

  private void applyEvents(
      int second, Instant now, Plant plant, @Nullable Dispatcher dispatcher, Link link) {
    for (Runnable request = requests.poll(); request != null; request = requests.poll()) {
      request.run();
    }
    while (!scheduled.isEmpty() && scheduled.getFirst().atS() <= second) {
      requested.add(scheduled.removeFirst());
    }
    for (Event event : requested) {
      if (event instanceof Event.SetMode change) {
        link.setMode(change.mode(), now);
        continue;
      }
      apply(event, second, now, plant);
      score.event(second);
      if (dispatcher != null && event instanceof Event.Switch switching) {
        dispatcher.switched(switching);
      }
    }
    requested.clear();
    if (dispatcher != null) {
      dispatcher.follow(second, plant).forEach(event -> apply(event, second, now, plant));
    }
  }

  private void apply(Event event, int second, Instant now, Plant plant) {
    List<Generator> followers = plant.apply(event);
    if (event instanceof Event.Switch switching) {
      switchings.send(
          GridRecords.switching(switching.element(), switching.inService(), now), second);
    }
    for (Generator unit : followers) {
      switchings.send(GridRecords.switching(unit.id(), unit.inService(), now), second);
    }
  }

  private List<Decision> exchange(
      Link link,
      int second,
      Instant now,
      List<TopologyChange> changes,
      Plant plant,
      Observer observer) {
    List<Measurement> arriving = measurements.receive(second);
    arriving.forEach(record -> monitor.delivered(record, plant.grid()));
    Link.Replies replies = link.exchange(now, changes, arriving);
    replies.decisions().forEach(score::decision);
    replies.commands().forEach(command -> commands.send(command, second));
    if (second % cycleS == 0 && !receiver.hasCommandInForce(now)) {
      plant.holdPresentValues();
    }
    for (AgcCommand command : commands.receive(second)) {
      if (receiver.accepts(command, now)) {
        monitor.applied(command, second, now, plant);
        if (!replies.commands().contains(command)) {
          plant.rerunAgc();
        }
        observer.obeying(second, plant, command);
        plant.obey(command);
        score.command();
      }
    }
    return replies.decisions();
  }

  /**
   * The grid as the controller is told it: with the limits that this plant keeps, and wrong
   * susceptances.
   */
  private Grid controllersModel(Plant plant) {
    Grid grid = plant.grid();
    Random random = nextRandom();
    List<Element> changed = new ArrayList<>();
    for (int g = 0; g < grid.generators().size(); g++) {
      Generator unit = grid.generators().get(g);
      changed.add(
          unit.withOutputMw(grid.isRunning(g) ? plant.outputMw(g) : unit.outputMw())
              .withRangeMvar(
                  scenario.physics().reactiveLimits() ? unit.rangeMvar() : Range.UNLIMITED));
    }
    double sigma = scenario.faults().susceptanceError();
    for (Branch branch : sigma > 0 ? grid.branches() : List.<Branch>of()) {
      double factor = Math.max(MIN_SUSCEPTANCE_FACTOR, 1 + sigma * random.nextGaussian());
      changed.add(
          branch.withSection(
              branch.section().withReactance(branch.section().reactance() / factor)));
    }
    return grid.with(changed);
  }
}
