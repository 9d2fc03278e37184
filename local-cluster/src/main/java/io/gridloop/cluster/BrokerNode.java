package io.gridloop.cluster;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;

/**
 * One of the three nodes of a cluster on loopback, as a process of its own. Its timing is Kafka's
 * stock.
 */
public final class BrokerNode {
  public static final int NODES = 3;

  private BrokerNode() {}

  /** For each node, the arguments of {@link #main}. The first is its address. */
  public static List<List<String>> arguments(Path folder) {
    Set<Integer> ports = new LinkedHashSet<>();
    while (ports.size() < 2 * NODES) {
      ports.add(LocalCluster.claimPort("127.0.0.1", 0));
    }
    List<String> addresses = ports.stream().map(port -> "127.0.0.1:" + port).toList();
    String voters =
        IntStream.range(0, NODES)
            .mapToObj(id -> id + "@" + addresses.get(NODES + id))
            .collect(Collectors.joining(","));
    String clusterId = Uuid.randomUuid().toString();
    return IntStream.range(0, NODES)
        .mapToObj(
            id ->
                List.of(
                    addresses.get(id),
                    addresses.get(NODES + id),
                    String.valueOf(id),
                    voters,
                    clusterId,
                    folder.resolve("node-" + id).toString()))
        .toList();
  }

  /** Prints "Ready" once it serves. SIGTERM hands its partitions over before it ends. */
  public static void main(String[] args) {
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "off");
    Map<String, String> config = new HashMap<>(LocalCluster.STOCK_TIMING);
    config.put("listeners", "CLIENT://" + args[0] + ",CONTROLLER://" + args[1]);
    config.put("node.id", args[2]);
    config.put("controller.quorum.voters", args[3]);
    config.put(EmbeddedBroker.CLUSTER_ID, args[4]);
    config.put("offsets.topic.replication.factor", String.valueOf(NODES));
    config.put("transaction.state.log.replication.factor", String.valueOf(NODES));
    config.put("transaction.state.log.min.isr", "2");
    EmbeddedBroker broker = new EmbeddedBroker(Path.of(args[5]), "127.0.0.1", 0, config);
    Runtime.getRuntime().addShutdownHook(new Thread(broker::close));
    System.out.println("Ready");
  }
}
