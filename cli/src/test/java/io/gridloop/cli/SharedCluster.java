package io.gridloop.cli;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.schemas.Topics;
import io.gridloop.streams.client.Connection;
import java.util.List;

/** One embedded cluster for the tests that can share it. Each takes its own topic prefix. */
final class SharedCluster {
  static final LocalCluster CLUSTER = start();

  private SharedCluster() {}

  private static LocalCluster start() {
    ScratchCluster scratchCluster = new ScratchCluster(Topics.DEFAULT);
    Runtime.getRuntime().addShutdownHook(new Thread(scratchCluster::close));
    return scratchCluster.embedded().orElseThrow();
  }

  static List<String> on(String prefix) {
    return Cli.on(CLUSTER, prefix);
  }

  static Connection connect(String prefix) {
    return ScratchCluster.connect(CLUSTER, new Topics(prefix));
  }
}
