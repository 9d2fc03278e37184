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
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.records.Publisher;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Kills, freezes and cuts off real controller processes in mid-contingency, on a real broker, and
 * checks afterwards that nothing was lost, doubled or commanded late.
 */
public final class Drills implements AutoCloseable {
  private static final String GRID = "drill";
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final int CUT_CYCLES = 8;
  private static final Duration CHATTER = Duration.ofMillis(25);
  static final List<String> SMALL_JVM =
      List.of("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  public enum Drill {
    KILL("SIGKILL, and a restart with its state folder"),
    KILL_AND_WIPE("SIGKILL, and a restart without its state folder"),
    STANDBY("SIGKILL, with a standby"),
    FREEZE("frozen until a standby has taken over, then woken"),
    BROKER_RESTART("broker restarted"),
    CABLE_CUT("connection to the broker cut for eight cycles"),
    LEADER_KILLED("three brokers: SIGKILL of the commands' leader"),
    ROLLING_RESTART("three brokers: each restarted in turn");

    final String description;

    Drill(String description) {
      this.description = description;
    }
  }

  /** How a drill went. The gap is the longest time between two commands, at the plant. */
  public record Outcome(Drill drill, double gapS, long audited, List<String> faults) {}

  private final Class<?> program;
  private final Settings base;
  private final Stop stop;
  private final Scratch scratch = new Scratch();
  private final TcpProxy proxy = new TcpProxy();
  private final LocalCluster cluster;
  private final Scenario scenario;
  private final List<ChildProcess> controllers = new ArrayList<>();
  private int started;
  private @Nullable ThreeBrokers three;

  /** The brokers have Kafka's stock timing. */
  public Drills(Class<?> program, Settings base, Stop stop) {
    this.program = program;
    this.base = base;
    this.stop = stop;
    scenario = new PaperCases().overload(30, 14).lasting(600, 2 * Runs.defaults(base).cycleS());
    Map<String, String> broker = new HashMap<>(LocalCluster.STOCK_TIMING);
    broker.put("advertised.listeners", "CLIENT://127.0.0.1:" + proxy.port());
    cluster =
        new LocalCluster(
            scratch.resolve("cluster"), new LocalCluster.Options("127.0.0.1", 0, 0, broker, ""));
    proxy.plugInto(Integer.parseInt(cluster.bootstrapServers().replaceFirst(".*:", "")));
  }

  /**
   * The ramps are set so that the overload takes about ten cycles to clear, or outlasts three
   * restarts.
   */
  private Settings settings(Drill drill) {
    double clearS =
        Math.max(10 * base.get(Setting.CYCLE_S), drill == Drill.ROLLING_RESTART ? 40 : 0);
    return base.with(Setting.RAMP_MW_PER_S.key(), String.valueOf(4 / clearS))
        .with(Setting.RAMP_PU_PER_S.key(), String.valueOf(0.012 / clearS));
  }

  private ThreeBrokers three() {
    if (three == null) {
      three = new ThreeBrokers(this::await);
    }
    three.awaitAll();
    return three;
  }

  public Outcome run(Drill drill) {
    Settings settings = settings(drill);
    boolean onThree = drill == Drill.LEADER_KILLED || drill == Drill.ROLLING_RESTART;
    String broker = onThree ? three().bootstrapServers() : "127.0.0.1:" + proxy.port();
    String registry = onThree ? three().registryUrl() : cluster.registryUrl();
    Connection connection =
        new Connection(
            broker, Map.of(), new RegistryClient(registry), new Topics(Table.key(drill.name())));
    TopicSetup.ensure(connection, 1);
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "controller",
                "--closed-loop",
                "--port",
                "0",
                "--bootstrap-server",
                broker,
                "--registry",
                registry,
                "--topic-prefix",
                connection.topics().prefix()));
    settings
        .changes()
        .forEach((key, value) -> arguments.addAll(List.of("--set", key + "=" + value)));
    Path state = scratch.resolve("state-" + started);
    startController(arguments, state);
    if (onThree) {
      three().awaitInSync(connection);
    }
    if (drill == Drill.STANDBY || drill == Drill.FREEZE) {
      startController(arguments, scratch.resolve("state-" + started));
    }
    // A sequence is its window's start, and this plant's clock tells the true time.
    NavigableSet<Long> commanded = new ConcurrentSkipListSet<>();
    List<Long> arrivalsMs = new CopyOnWriteArrayList<>();
    ExecutorService threads = Executors.newCachedThreadPool();
    Stop quiet = new Stop();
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
                            replies.commands().stream()
                                .filter(command -> commanded.add(command.getSequence()))
                                .forEach(command -> arrivalsMs.add(System.currentTimeMillis())))) {
                  link.dateRecords();
                  return plant.run(link, Simulation.Observer.NONE);
                }
              },
              threads);
      await("the first command", () -> !commanded.isEmpty() || result.isDone());
      threads.execute(() -> chatter(connection, quiet));
      await("the next command", () -> commanded.size() >= 2 || result.isDone());
      long faultMs = System.currentTimeMillis();
      Runnable afterwards = inject(drill, connection, arguments, state, threads);
      await("control to resume", () -> commanded.last() > faultMs || result.isDone());
      afterwards.run();
      await("the overload to clear", result::isDone);
      quiet.request();
      double gapS =
          IntStream.range(1, arrivalsMs.size())
                  .mapToLong(i -> arrivalsMs.get(i) - arrivalsMs.get(i - 1))
                  .max()
                  .orElse(0)
              / 1000.0;
      DrillVerdict verdict =
          DrillVerdict.of(connection, GRID, settings, result.join(), commanded.last() > faultMs);
      return new Outcome(drill, gapS, verdict.audited(), verdict.faults());
    } catch (Failure e) {
      stop.check();
      return new Outcome(drill, Double.NaN, 0, List.of(String.valueOf(e.getMessage())));
    } finally {
      plant.stop();
      quiet.request();
      threads.shutdown();
      controllers.forEach(ChildProcess::close);
      controllers.clear();
    }
  }

  /**
   * Empty records, as from a busy partition, so that the controller nearly always has a transaction
   * open.
   */
  private static void chatter(Connection connection, Stop quiet) {
    try (Publisher publisher = new Publisher(connection)) {
      while (!quiet.await(CHATTER)) {
        publisher.send(GRID, new Measurement("chatter", List.of(), null, AvroSerde.FORMAT_VERSION));
      }
    }
  }

  /** Returns what is to be done once control has resumed. */
  private Runnable inject(
      Drill drill, Connection connection, List<String> arguments, Path state, Executor threads) {
    ChildProcess active =
        controllers.stream()
            .filter(controller -> controller.output().contains(GRID + " is "))
            .findFirst()
            .orElseThrow(() -> new Failure("no controller has taken the grid"));
    switch (drill) {
      case KILL, KILL_AND_WIPE -> {
        active.kill();
        startController(
            arguments, drill == Drill.KILL ? state : scratch.resolve("state-" + started));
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
        stop.await(Duration.ofMillis(CUT_CYCLES * base.millis(Setting.CYCLE_S)));
        proxy.mend();
      }
      case LEADER_KILLED -> three().killLeader(connection);
      case ROLLING_RESTART -> {
        CompletableFuture<Optional<String>> roll =
            CompletableFuture.runAsync(() -> three().roll(connection), threads)
                .handle((done, failure) -> Optional.ofNullable(failure).map(Throwable::getMessage));
        return () ->
            roll.join()
                .ifPresent(
                    why -> {
                      throw new Failure("the restarts failed: " + why);
                    });
      }
    }
    return () -> {};
  }

  private void startController(List<String> common, Path state) {
    List<String> arguments =
        Stream.concat(common.stream(), Stream.of("--state-dir", state.toString())).toList();
    ChildProcess controller =
        new ChildProcess(
            program, scratch.resolve("controller-" + started++ + ".log"), SMALL_JVM, arguments);
    controllers.add(controller);
    await("a controller to start", () -> controller.hasSaid("Ready"));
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
      Optional.ofNullable(three).ifPresent(ThreeBrokers::close);
    }
  }
}
