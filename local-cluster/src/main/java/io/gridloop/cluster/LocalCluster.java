package io.gridloop.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A broker and a registry that keep their data in one folder. */
public final class LocalCluster implements AutoCloseable {
  /**
   * Where and how to run.
   *
   * @param brokerPort 0 for any free one, as for {@code registryPort}
   * @param brokerConfig Kafka settings laid over the defaults; the listener is called CLIENT
   * @param registryAuthorization the Authorization header that the registry asks for; empty for
   *     none
   */
  public record Options(
      String host,
      int brokerPort,
      int registryPort,
      Map<String, String> brokerConfig,
      String registryAuthorization) {
    /** Loopback, free ports, no security. */
    public static final Options DEFAULT = new Options("127.0.0.1", 0, 0, Map.of(), "");

    @Override
    public String toString() {
      return host + ":" + brokerPort;
    }
  }

  /**
   * Kafka's own values of the settings that an embedded broker shortens, so as to start quickly.
   */
  public static final Map<String, String> STOCK_TIMING =
      Map.of(
          "group.initial.rebalance.delay.ms",
          "3000",
          "broker.heartbeat.interval.ms",
          "2000",
          "broker.session.timeout.ms",
          "9000");

  private final Path folder;
  private final Options options;
  private final FileChannel lock;
  private final int brokerPort;
  private final EmbeddedRegistry registry;
  private @Nullable EmbeddedBroker broker;

  /** Returns once both are ready. Throws {@link ClusterStartException} if they cannot be. */
  public LocalCluster(Path folder, Options options) {
    this.folder = folder.toAbsolutePath();
    this.options = options;
    brokerPort = claimPort(options.host(), options.brokerPort());
    lock = lock(this.folder);
    EmbeddedRegistry started = null;
    try {
      started =
          new EmbeddedRegistry(
              this.folder.resolve("registry.json"),
              options.host(),
              options.registryPort(),
              options.registryAuthorization());
      registry = started;
      startBroker();
    } catch (RuntimeException e) {
      if (started != null) {
        started.close();
      }
      unlock();
      throw e;
    }
  }

  private static FileChannel lock(Path folder) {
    try {
      Files.createDirectories(folder);
      FileChannel channel =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (channel.tryLock() != null) {
        return channel;
      }
      channel.close();
      throw new OverlappingFileLockException();
    } catch (OverlappingFileLockException e) {
      throw new ClusterStartException(folder + " is in use by another cluster", e);
    } catch (IOException e) {
      throw new ClusterStartException(
          folder + " cannot be used as a data folder: " + e.getMessage(), e);
    }
  }

  /** Checks that a port is free, or for 0 finds one that is. */
  static int claimPort(String host, int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getByName(host))) {
      return socket.getLocalPort();
    } catch (IOException | IllegalArgumentException e) {
      throw cannotListen(host, port, e);
    }
  }

  static ClusterStartException cannotListen(String host, int port, Exception cause) {
    return new ClusterStartException(
        "cannot listen on " + host + ":" + port + ": " + cause.getMessage(), cause);
  }

  public String bootstrapServers() {
    return options.host() + ":" + brokerPort;
  }

  public String registryUrl() {
    return "http://" + options.host() + ":" + registry.port();
  }

  /** Starts the broker on its data and port, unless it is running. */
  public synchronized void startBroker() {
    if (broker == null) {
      broker =
          new EmbeddedBroker(
              folder.resolve("kafka"), options.host(), brokerPort, options.brokerConfig());
    }
  }

  public synchronized void stopBroker() {
    if (broker != null) {
      broker.close();
      broker = null;
    }
  }

  private void unlock() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    stopBroker();
    registry.close();
    unlock();
  }
}
