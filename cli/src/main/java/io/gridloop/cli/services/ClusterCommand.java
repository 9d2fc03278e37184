package io.gridloop.cli.services;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.grid.InputException;
import io.gridloop.job.Stop;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.schemas.Topics;
import io.gridloop.streams.client.TopicSetup;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "cluster",
    description =
        "Runs an embedded Kafka broker and schema registry, which keep their data. Not for"
            + " production.",
    footer = "  gridloop cluster --data-dir /tmp/cluster")
public final class ClusterCommand implements Runnable {
  private final Terminal terminal;

  @Option(names = "--data-dir", paramLabel = "DIR", description = "Default: .gridloop/cluster.")
  private Path folder = Path.of(".gridloop", "cluster");

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on, with no authentication. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The broker's; 0 for any. Default: 9092.")
  private int port = 9092;

  @Option(
      names = "--registry-port",
      paramLabel = "PORT",
      description = "The registry's; 0 for any. Default: 8081.")
  private int registryPort = 8081;

  ClusterCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    if (Math.min(port, registryPort) < 0 || Math.max(port, registryPort) > 65_535) {
      throw new InputException("a port is a number from 0 to 65535");
    }
    try (LocalCluster cluster =
        new LocalCluster(
            folder, new LocalCluster.Options(host, port, registryPort, Map.of(), ""))) {
      TopicSetup.ensure(
          ScratchCluster.connect(cluster, Topics.DEFAULT), TopicSetup.DEFAULT_PARTITIONS);
      terminal.say(
          "Ready: --bootstrap-server "
              + cluster.bootstrapServers()
              + " --registry "
              + cluster.registryUrl());
      terminal.say("Data is in " + folder + ". Ctrl-C stops it.");
      terminal.stop().await(Stop.FOREVER);
    }
  }
}
