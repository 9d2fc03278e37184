package io.gridloop.lab.loop;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.job.Scratch;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.streams.client.Connection;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A cluster and a scratch folder for the length of one command. */
public final class ScratchCluster implements AutoCloseable {
  private final Scratch scratch = new Scratch();
  private final @Nullable LocalCluster embedded;
  private final Connection connection;

  /** On a cluster that is already running. */
  public ScratchCluster(Connection connection) {
    this.connection = connection;
    embedded = null;
  }

  /** On an embedded cluster, on free ports of the loopback interface. */
  public ScratchCluster(Topics topics) {
    try {
      embedded = new LocalCluster(scratch.resolve("cluster"), LocalCluster.Options.DEFAULT);
    } catch (RuntimeException e) {
      scratch.close();
      throw e;
    }
    connection = connect(embedded, topics);
  }

  public static Connection connect(LocalCluster cluster, Topics topics) {
    return new Connection(
        cluster.bootstrapServers(), Map.of(), new RegistryClient(cluster.registryUrl()), topics);
  }

  public Connection connection() {
    return connection;
  }

  public Optional<LocalCluster> embedded() {
    return Optional.ofNullable(embedded);
  }

  public Path folder(String name) {
    return scratch.resolve(name);
  }

  @Override
  public void close() {
    try (scratch) {
      embedded().ifPresent(LocalCluster::close);
    }
  }
}
