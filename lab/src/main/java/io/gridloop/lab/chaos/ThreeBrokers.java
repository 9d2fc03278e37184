package io.gridloop.lab.chaos;

import io.gridloop.cluster.BrokerNode;
import io.gridloop.cluster.EmbeddedRegistry;
import io.gridloop.job.Scratch;
import io.gridloop.lab.loop.ChildProcess;
import io.gridloop.streams.client.Connection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.TopicPartitionInfo;

/** A cluster of three brokers, each in a process of its own, and a registry. */
final class ThreeBrokers implements AutoCloseable {
  private final Scratch scratch = new Scratch();
  private final List<List<String>> arguments = BrokerNode.arguments(scratch.resolve("cluster"));
  private final List<ChildProcess> nodes = new ArrayList<>();
  private final EmbeddedRegistry registry =
      new EmbeddedRegistry(scratch.resolve("registry.json"), "127.0.0.1", 0, "");
  private final BiConsumer<String, BooleanSupplier> await;

  /** It waits by that function, which is given what for. */
  ThreeBrokers(BiConsumer<String, BooleanSupplier> await) {
    this.await = await;
    IntStream.range(0, BrokerNode.NODES).mapToObj(this::start).forEach(nodes::add);
  }

  private ChildProcess start(int id) {
    return new ChildProcess(
        BrokerNode.class,
        scratch.resolve("broker-" + id + ".log"),
        Drills.SMALL_JVM,
        arguments.get(id));
  }

  /** Starts the nodes that are down, and waits for all. */
  void awaitAll() {
    IntStream.range(0, nodes.size())
        .filter(id -> !nodes.get(id).isAlive())
        .forEach(id -> nodes.set(id, start(id)));
    await.accept(
        "the brokers to start", () -> nodes.stream().allMatch(node -> node.hasSaid("Ready")));
  }

  String bootstrapServers() {
    return arguments.stream().map(node -> node.get(0)).collect(Collectors.joining(","));
  }

  String registryUrl() {
    return "http://127.0.0.1:" + registry.port();
  }

  /** Kills the broker that leads the commands. */
  void killLeader(Connection connection) {
    nodes
        .get(partitions(connection, List.of(connection.topics().commands())).get(0).leader().id())
        .kill();
  }

  /** Restarts each in turn, once all copies have caught up, as an operator would. */
  void roll(Connection connection) {
    for (ChildProcess node : List.copyOf(nodes)) {
      awaitInSync(connection);
      node.signal("TERM");
      node.exitCode();
      awaitAll();
    }
  }

  /** Also fails if a topic was made with fewer copies than there are brokers. */
  void awaitInSync(Connection connection) {
    Set<String> topics =
        connection.withAdmin(
            admin -> admin.listTopics(new ListTopicsOptions().listInternal(true)).names().get());
    await.accept(
        "three copies of every partition",
        () ->
            partitions(connection, topics).stream()
                .allMatch(partition -> partition.isr().size() == BrokerNode.NODES));
  }

  private static List<TopicPartitionInfo> partitions(
      Connection connection, Collection<String> topics) {
    return connection
        .withAdmin(admin -> admin.describeTopics(topics).allTopicNames().get())
        .values()
        .stream()
        .flatMap(topic -> topic.partitions().stream())
        .toList();
  }

  @Override
  public void close() {
    try (scratch;
        registry) {
      nodes.forEach(ChildProcess::close);
    }
  }
}
