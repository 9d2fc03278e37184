package io.gridloop.cli;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.streams.Connection;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A cluster and a scratch folder for the length of one command. */
final class Workplace implements AutoCloseable {
  private final Scratch scratch = new Scratch();
  private final @Nullable LocalCluster embedded;
  private final Connection connection;

  /** On a cluster that is already running. */
  Workplace(Connection connection) {
    this.connection = connection;
    embedded = null;
  }

  /** On an embedded cluster, on free ports of the loopback interface. */
  Workplace(Topics topics) {
    try {
      embedded = new LocalCluster(scratch.resolve("cluster"), LocalCluster.Options.DEFAULT);
    } catch (RuntimeException e) {
      scratch.close();
      throw e;
    }
    connection = connect(embedded, topics);
  }

  static Connection connect(LocalCluster cluster, Topics topics) {
    return new Connection(
        cluster.bootstrapServers(), Map.of(), new RegistryClient(cluster.registryUrl()), topics);
  }

  Connection connection() {
    return connection;
  }

  Optional<LocalCluster> embedded() {
    return Optional.ofNullable(embedded);
  }

  Path folder(String name) {
    return scratch.resolve(name);
  }

  @Override
  public void close() {
    try (scratch) {
      embedded().ifPresent(LocalCluster::close);
    }
  }
}
