package io.gridloop.cluster;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.Feature;
import org.apache.kafka.server.common.MetadataVersion;

/** One Kafka node that is both broker and KRaft controller. */
final class EmbeddedBroker implements AutoCloseable {
  private static final int NODE_ID = 1;

  /** The setting that gives the nodes of one cluster its id. */
  static final String CLUSTER_ID = "cluster.id";

  private final KafkaRaftServer server;

  EmbeddedBroker(Path folder, String host, int port, Map<String, String> overrides) {
    String controller = "127.0.0.1:" + LocalCluster.claimPort("127.0.0.1", 0);
    Map<String, String> config = new HashMap<>();
    config.put("process.roles", "broker,controller");
    config.put("node.id", String.valueOf(NODE_ID));
    config.put("log.dirs", folder.toString());
    config.put("listeners", "CLIENT://" + host + ":" + port + ",CONTROLLER://" + controller);
    config.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    config.put("inter.broker.listener.name", "CLIENT");
    config.put("controller.listener.names", "CONTROLLER");
    config.put("controller.quorum.voters", NODE_ID + "@" + controller);
    config.put("auto.create.topics.enable", "false");
    for (String topic :
        List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
      config.put(topic + ".replication.factor", "1");
      config.put(topic + ".num.partitions", "1");
    }
    config.put("transaction.state.log.min.isr", "1");
    config.put("group.initial.rebalance.delay.ms", "0");

    config.put("broker.heartbeat.interval.ms", "200");
    config.put("broker.session.timeout.ms", "4000");
    config.put("log.cleaner.dedupe.buffer.size", String.valueOf(8 << 20));
    config.put("log.index.size.max.bytes", String.valueOf(1 << 20));
    config.put("socket.send.buffer.bytes", "-1");
    config.put("socket.receive.buffer.bytes", "-1");
    config.put("num.io.threads", "4");
    config.put("num.network.threads", "2");
    config.putAll(overrides);
    try {
      format(
          folder,
          Integer.parseInt(config.get("node.id")),
          config.getOrDefault(CLUSTER_ID, Uuid.randomUuid().toString()));
      server = new KafkaRaftServer(new KafkaConfig(config, false), Time.SYSTEM);
      server.startup();
    } catch (Exception e) {
      throw new ClusterStartException(
          "the broker did not start in " + folder + ": " + e.getMessage(), e);
    }
  }

  private static void format(Path folder, int nodeId, String clusterId) throws Exception {
    if (!Files.exists(folder.resolve("meta.properties"))) {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
          .setNodeId(nodeId)
          .setClusterId(clusterId)
          .setSupportedFeatures(Feature.PRODUCTION_FEATURES)
          .setReleaseVersion(MetadataVersion.latestProduction())
          .setControllerListenerName("CONTROLLER")
          .addDirectory(folder.toString())
          .setMetadataLogDirectory(folder.toString())
          .run();
    }
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
