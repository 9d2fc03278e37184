package io.gridloop.streams.client;

import io.gridloop.grid.InputException;
import io.gridloop.job.Stop;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a topology exactly-once. It recovers from what can pass, and stops on what cannot. */
public final class StreamsRunner implements AutoCloseable {
  public static final int COMMIT_INTERVAL_MS = 100;

  private static final Logger LOG = LoggerFactory.getLogger(StreamsRunner.class);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(15);

  private final Connection connection;
  private final KafkaStreams streams;
  private final CompletableFuture<Boolean> running = new CompletableFuture<>();
  private final AtomicReference<RuntimeException> fatal = new AtomicReference<>();
  private final AtomicBoolean stopping = new AtomicBoolean();
  private final Pulse pulse;
  private final Fencer fencer;

  public StreamsRunner(
      Connection connection,
      Topology topology,
      String applicationId,
      Path stateFolder,
      Map<String, Object> defaults,
      Pulse pulse) {
    this.connection = connection;
    this.pulse = pulse;
    Map<String, Object> base = new HashMap<>();
    base.put(StreamsConfig.STATE_DIR_CONFIG, stateFolder.toString());
    base.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, COMMIT_INTERVAL_MS);
    base.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 32 << 20);
    base.put(StreamsConfig.POLL_MS_CONFIG, 20);
    // A dead instance is noticed after the session timeout, which is the least that a stock broker
    // allows.
    base.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 6000);
    base.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 500);
    base.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 8000);
    base.put(ProducerConfig.LINGER_MS_CONFIG, 5);
    base.put(ProducerConfig.BATCH_SIZE_CONFIG, 1 << 16);
    base.put(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 10);
    Replication replication = connection.withAdmin(admin -> Replication.of(connection, admin));
    replication
        .factor()
        .ifPresent(copies -> base.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, (int) copies));
    replication
        .over(Map.of())
        .forEach((key, value) -> base.put(StreamsConfig.topicPrefix(key), value));
    base.putAll(defaults);
    Properties config = new Properties();
    config.putAll(connection.config(base));
    config.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId);
    config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    config.put(StreamsConfig.DEFAULT_KEY_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class);
    config.put(StreamsConfig.DEFAULT_VALUE_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class);
    streams = connection.open(() -> new KafkaStreams(topology, config));
    fencer =
        new Fencer(
            connection,
            applicationId,
            Long.parseLong(
                String.valueOf(config.get(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG)).strip()));
    streams.setUncaughtExceptionHandler(this::handle);
    streams.setStateListener(
        (now, before) -> {
          fencer.noteRebalance();
          pulse.resume();
          if (now == KafkaStreams.State.RUNNING || now.hasCompletedShutdown()) {
            running.complete(now == KafkaStreams.State.RUNNING);
          }
        });
    streams.start();
  }

  private StreamThreadExceptionResponse handle(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException
          || cause instanceof AuthenticationException
          || cause instanceof AuthorizationException
          || cause instanceof MissingSourceTopicException
          || cause instanceof Error) {
        fatal.compareAndSet(
            null,
            cause instanceof InputException input
                ? input
                : cause instanceof Error
                    ? new ClusterException("the application stopped on " + cause, cause)
                    : connection.explain(failure));
      }
    }
    if (fatal.get() != null || stopping.get()) {
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    pulse.fail();
    LOG.warn(
        "Starting again from the last commit, since {}", connection.explain(failure).getMessage());
    LOG.debug("The failure in full", failure);
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  /** Waits until this instance has joined its group and restored its state. */
  public void awaitRunning() {
    running.join();
    requireAlive();
  }

  /** Throws what stopped the application, if anything did. */
  public void requireAlive() {
    RuntimeException cause = fatal.get();
    if (cause != null) {
      throw cause;
    }
    if (!isAlive() && !stopping.get()) {
      throw new ClusterException("the application has stopped");
    }
  }

  public boolean isAlive() {
    return streams.state().isRunningOrRebalancing();
  }

  public boolean isReady() {
    return streams.state() == KafkaStreams.State.RUNNING && !isStalled();
  }

  /** Whether a task has long not been run, or the threads keep failing. */
  public boolean isStalled() {
    return pulse.isFailing()
        || (streams.state() == KafkaStreams.State.RUNNING && pulse.hasStopped());
  }

  /** How many records behind the end its slowest partition is. */
  public double lagRecords() {
    return streams.metrics().entrySet().stream()
        .filter(
            metric ->
                metric.getKey().name().equals("records-lag")
                    && !metric.getKey().tags().getOrDefault("client-id", "").contains("restore"))
        .mapToDouble(metric -> (Double) metric.getValue().metricValue())
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  /** Leaves the group, so that a successor need not wait for the session to time out. */
  @Override
  public void close() {
    stopping.set(true);
    fencer.close();
    streams.close(
        CloseOptions.timeout(CLOSE_TIMEOUT)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }

  /** Calls back once it is ready, and returns on a stop. Throws if the application fails first. */
  public void serveUntil(Stop stop, Runnable whenReady) {
    boolean announced = false;
    while (!stop.await(Duration.ofMillis(50))) {
      requireAlive();
      if (!announced && isReady()) {
        announced = true;
        whenReady.run();
      }
    }
  }
}
