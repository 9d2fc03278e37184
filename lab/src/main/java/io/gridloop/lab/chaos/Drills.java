package io.gridloop.lab.chaos;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.text.Table;
import io.gridloop.job.Failure;
import io.gridloop.job.Scratch;
import io.gridloop.job.Stop;
import io.gridloop.lab.loop.ChildProcess;
import io.gridloop.lab.loop.PacedLink;
import io.gridloop.lab.loop.Runs;
import io.gridloop.lab.study.PaperCases;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Delivery;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.streams.Audit;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.client.TopicSetup;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Kills, freezes and cuts off real controller processes in mid-contingency, on a real broker, and
 * checks afterwards that nothing was lost, doubled or commanded late.
 */
public final class Drills implements AutoCloseable {
  private static final String GRID = "drill";
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Duration CUT = Duration.ofSeconds(30);
  private static final List<String> SMALL_JVM =
      List.of("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  public enum Drill {
    KILL("SIGKILL, and a restart with its state folder"),
    KILL_AND_WIPE("SIGKILL, and a restart without its state folder"),
    STANDBY("SIGKILL, with a standby"),
    FREEZE("frozen until a standby has taken over, then woken"),
    BROKER_RESTART("broker restarted"),
    CABLE_CUT("connection to the broker cut for 30 s");

    final String description;

    Drill(String description) {
      this.description = description;
    }
  }

  /** How a drill went. The time runs from the fault to the next command that reached the plant. */
  public record Outcome(Drill drill, double resumedAfterS, long audited, List<String> faults) {}

  private final Class<?> program;
  private final Settings settings;
  private final Stop stop;
  private final Scratch scratch = new Scratch();
  private final TcpProxy proxy = new TcpProxy();
  private final LocalCluster cluster;
  private final Scenario scenario;
  private final List<ChildProcess> controllers = new ArrayList<>();
  private int started;

  /**
   * The ramps are set so that the overload takes about ten cycles to clear, whatever their length.
   */
  public Drills(Class<?> program, Settings base, Stop stop) {
    this.program = program;
    double perCycle = 4 / base.get(Setting.CYCLE_S);
    settings =
        base.with(Setting.RAMP_MW_PER_S.key(), String.valueOf(0.1 * perCycle))
            .with(Setting.RAMP_PU_PER_S.key(), String.valueOf(0.0003 * perCycle));
    this.stop = stop;
    scenario = new PaperCases().overload(30, 14).lasting(600, 2 * Runs.defaults(settings).cycleS());
    cluster =
        new LocalCluster(
            scratch.resolve("cluster"),
            new LocalCluster.Options(
                "127.0.0.1",
                0,
                0,
                Map.of("advertised.listeners", "CLIENT://127.0.0.1:" + proxy.port()),
                ""));
    proxy.plugInto(Integer.parseInt(cluster.bootstrapServers().replaceFirst(".*:", "")));
  }

  public Outcome run(Drill drill) {
    Connection connection =
        new Connection(
            "127.0.0.1:" + proxy.port(),
            Map.of(),
            new RegistryClient(cluster.registryUrl()),
            new Topics(Table.key(drill.name())));
    TopicSetup.ensure(connection, 1);
    Path state = scratch.resolve("state-" + started);
    startController(connection, state);
    if (drill == Drill.STANDBY || drill == Drill.FREEZE) {
      startController(connection, scratch.resolve("state-" + started));
    }
    // A sequence is its window's start, and this plant's clock tells the true time.
    NavigableSet<Long> commanded = new ConcurrentSkipListSet<>();
    ExecutorService plantThread = Executors.newSingleThreadExecutor();
    Simulation plant = Runs.paced(scenario, settings);
    try {
      CompletableFuture<Result> result =
          CompletableFuture.supplyAsync(
              () -> {
                try (PacedLink link =
                    new PacedLink(
                        connection,
                        GRID,
                        1,
                        stop,
                        replies ->
                            replies
                                .commands()
                                .forEach(command -> commanded.add(command.getSequence())))) {
                  return plant.run(link, Simulation.Observer.NONE);
                }
              },
              plantThread);
      await("the first commands", () -> commanded.size() >= 2 || result.isDone());
      long faultMs = System.currentTimeMillis();
      Runnable afterwards = inject(drill, connection, state);
      await("control to resume", () -> commanded.last() > faultMs || result.isDone());
      double resumedAfterS = (System.currentTimeMillis() - faultMs) / 1000.0;
      afterwards.run();
      await("the overload to clear", result::isDone);
      return judge(drill, resumedAfterS, result.join(), connection, commanded.last() > faultMs);
    } catch (Failure e) {
      stop.check();
      return new Outcome(drill, Double.NaN, 0, List.of(String.valueOf(e.getMessage())));
    } finally {
      plant.stop();
      plantThread.shutdown();
      controllers.forEach(ChildProcess::close);
      controllers.clear();
    }
  }

  /** Returns what is to be done once control has resumed. */
  private Runnable inject(Drill drill, Connection connection, Path state) {
    ChildProcess active =
        controllers.stream()
            .filter(controller -> controller.output().contains(GRID + " is "))
            .findFirst()
            .orElseThrow(() -> new Failure("no controller has taken the grid"));
    switch (drill) {
      case KILL, KILL_AND_WIPE -> {
        active.kill();
        startController(
            connection, drill == Drill.KILL ? state : scratch.resolve("state-" + started));
      }
      case STANDBY -> active.kill();
      case FREEZE -> {
        active.signal("STOP");
        return () -> active.signal("CONT");
      }
      case BROKER_RESTART -> {
        cluster.stopBroker();
        cluster.startBroker();
      }
      case CABLE_CUT -> {
        proxy.cut();
        stop.await(CUT);
        proxy.mend();
      }
    }
    return () -> {};
  }

  private void startController(Connection connection, Path state) {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "controller",
                "--closed-loop",
                "--port",
                "0",
                "--state-dir",
                state.toString(),
                "--bootstrap-server",
                "127.0.0.1:" + proxy.port(),
                "--registry",
                cluster.registryUrl(),
                "--topic-prefix",
                connection.topics().prefix()));
    settings
        .changes()
        .forEach((key, value) -> arguments.addAll(List.of("--set", key + "=" + value)));
    ChildProcess controller =
        new ChildProcess(
            program, scratch.resolve("controller-" + started++ + ".log"), SMALL_JVM, arguments);
    controllers.add(controller);
    await("a controller to start", () -> controller.hasSaid("Ready"));
  }

  private Outcome judge(
      Drill drill, double resumedAfterS, Result result, Connection connection, boolean resumed) {
    List<String> faults = new ArrayList<>(result.breaches());
    if (!resumed || result.outcome() != Result.Outcome.CLEARED) {
      faults.add(resumed ? "not cleared: " + result.cause() : "no command came after the fault");
    }
    Audit.Report audit = Audit.run(connection, GRID);
    audit.differences().forEach(difference -> faults.add("the audit differs at " + difference));
    List<Long> windows = new ArrayList<>();
    List<Long> meant = new ArrayList<>();
    List<Long> sent = new ArrayList<>();
    long cycleMs = settings.millis(Setting.CYCLE_S);
    try (TopicReader reader =
        new TopicReader(
            connection, List.of(connection.topics().decisions(), connection.topics().commands()))) {
      reader.readToEnd(
          record -> {
            if (record.topic().equals(connection.topics().decisions())) {
              Decision decision =
                  connection.serde(Decision.class).decode(record.value(), record.headers());
              windows.add(decision.getWindowStart().toEpochMilli());
              if (decision.getDelivery() == Delivery.CLOSED_LOOP
                  && !decision.getMoves().isEmpty()) {
                meant.add(decision.getSequence());
              }
            } else {
              AgcCommand command =
                  connection.serde(AgcCommand.class).decode(record.value(), record.headers());
              sent.add(command.getSequence());
              if (record.timestamp() > command.getExpiresAt().toEpochMilli() + cycleMs) {
                faults.add("a command was sent for the backlog");
              }
            }
          });
    }
    if (IntStream.range(1, windows.size())
        .anyMatch(i -> windows.get(i) - windows.get(i - 1) != cycleMs)) {
      faults.add("a window has no decision, or two");
    }
    if (!sent.equals(meant)) {
      faults.add("the commands are not those of the decisions");
    }
    return new Outcome(drill, resumedAfterS, audit.same(), faults);
  }

  private void await(String what, BooleanSupplier condition) {
    long endNs = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (stop.await(Duration.ofMillis(20)) || System.nanoTime() > endNs) {
        throw new Failure("waited in vain for " + what);
      }
    }
  }

  @Override
  public void close() {
    try (scratch;
        proxy;
        cluster) {
      controllers.forEach(ChildProcess::close);
    }
  }
}
