package io.gridloop.cli;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.schemas.Topics;
import io.gridloop.streams.Connection;
import java.util.List;

/** One embedded cluster for the tests that can share it. Each takes its own topic prefix. */
final class SharedCluster {
  static final LocalCluster CLUSTER = start();

  private SharedCluster() {}

  private static LocalCluster start() {
    Workplace workplace = new Workplace(Topics.DEFAULT);
    Runtime.getRuntime().addShutdownHook(new Thread(workplace::close));
    return workplace.embedded().orElseThrow();
  }

  static List<String> on(String prefix) {
    return Cli.on(CLUSTER, prefix);
  }

  static Connection connect(String prefix) {
    return Workplace.connect(CLUSTER, new Topics(prefix));
  }
}
