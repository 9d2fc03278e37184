package io.gridloop.streams.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.grid.InputException;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;

/**
 * How to reach one deployment: its broker, its registry and its topics. It opens clients on
 * request.
 */
public final class Connection {
  private static final int CHECK_TIMEOUT_MS = 5000;

  private final String bootstrapServers;
  private final Map<String, String> clientSettings;
  private final RegistryClient registry;
  private final Topics topics;
  private final Optional<Supplier<Serde<Object>>> otherSerde;
  private final Map<Class<?>, AvroSerde<?>> serdes = new ConcurrentHashMap<>();

  /** The client settings go to every Kafka client, over Gridloop's defaults. */
  public Connection(
      String bootstrapServers,
      Map<String, String> clientSettings,
      RegistryClient registry,
      Topics topics) {
    this(bootstrapServers, clientSettings, registry, topics, Optional.empty());
  }

  private Connection(
      String bootstrapServers,
      Map<String, String> clientSettings,
      RegistryClient registry,
      Topics topics,
      Optional<Supplier<Serde<Object>>> otherSerde) {
    this.otherSerde = otherSerde;
    this.bootstrapServers = bootstrapServers;
    this.clientSettings = Map.copyOf(clientSettings);
    this.registry = registry;
    this.topics = topics;
  }

  /** Another deployment on the same cluster. */
  public Connection withTopics(Topics other) {
    return new Connection(bootstrapServers, clientSettings, registry, other, otherSerde);
  }

  /** The same, with a serde of the user's choice, which has its own way to the registry. */
  public Connection through(Supplier<Serde<Object>> serdes) {
    return new Connection(bootstrapServers, clientSettings, registry, topics, Optional.of(serdes));
  }

  /** The same, for threads that must not wait for the registry. */
  public Connection impatient() {
    return new Connection(
        bootstrapServers, clientSettings, registry.impatient(), topics, otherSerde);
  }

  public boolean hasSettingEndingIn(String name) {
    return clientSettings.keySet().stream().anyMatch(key -> key.endsWith(name));
  }

  public Topics topics() {
    return topics;
  }

  @SuppressWarnings("unchecked")
  public <T extends SpecificRecord> AvroSerde<T> serde(Class<T> type) {
    return (AvroSerde<T>)
        serdes.computeIfAbsent(
            type,
            unused ->
                otherSerde
                    .map(
                        other ->
                            AvroSerde.through(
                                type,
                                other.get(),
                                topics.types().entrySet().stream()
                                    .filter(topic -> topic.getValue() == type)
                                    .findAny()
                                    .orElseThrow()
                                    .getKey()))
                    .orElseGet(() -> new AvroSerde<>(type, registry)));
  }

  /** Fails within seconds unless both the broker and the registry answer. */
  public void check() {
    checkBroker();
    if (otherSerde.isEmpty()) {
      registry.check();
    }
  }

  public void checkBroker() {
    withAdmin(CHECK_TIMEOUT_MS, admin -> admin.describeCluster().nodes().get());
  }

  /** Work with an admin client. */
  public interface AdminWork<T> {
    T apply(Admin admin) throws ExecutionException, InterruptedException;
  }

  /** Throws {@link ClusterException} if the work fails. */
  public <T> T withAdmin(AdminWork<T> work) {
    return withAdmin(30_000, work);
  }

  private <T> T withAdmin(int timeoutMs, AdminWork<T> work) {
    Admin admin = admin(timeoutMs);
    try {
      return ask(admin, work);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** As {@link #withAdmin}, on a client that stays open. */
  public <T> T ask(Admin admin, AdminWork<T> work) {
    try {
      return work.apply(admin);
    } catch (ExecutionException e) {
      throw explain(e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  public Admin admin(int timeoutMs) {
    return open(
        () ->
            Admin.create(
                config(
                    Map.of(
                        CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG,
                        timeoutMs,
                        CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG,
                        timeoutMs,
                        CommonClientConfigs.RETRY_BACKOFF_MS_CONFIG,
                        20))));
  }

  public KafkaProducer<String, byte[]> producer(Map<String, Object> defaults) {
    return open(
        () ->
            new KafkaProducer<>(
                config(defaults), new StringSerializer(), new ByteArraySerializer()));
  }

  /** It belongs to no group, so it moves no offsets, and it reads committed records only. */
  public KafkaConsumer<String, byte[]> consumer() {
    Map<String, Object> config =
        config(
            Map.of(
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                100,
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                "earliest",
                ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                20_000));
    config.remove(ConsumerConfig.GROUP_ID_CONFIG);
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    return open(
        () -> new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer()));
  }

  Map<String, Object> config(Map<String, Object> defaults) {
    Map<String, Object> config = new HashMap<>(defaults);
    // The system sizes the socket buffers. Kafka's own sizes take many calls for one batch.
    config.putIfAbsent(CommonClientConfigs.SEND_BUFFER_CONFIG, -1);
    config.putIfAbsent(CommonClientConfigs.RECEIVE_BUFFER_CONFIG, -1);
    config.putAll(clientSettings);
    config.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
    return config;
  }

  /** Kafka's own message for a malformed JAAS line would quote the line, password and all. */
  <T> T open(Supplier<T> client) {
    try {
      return client.get();
    } catch (KafkaException e) {
      Throwable cause = rootCause(e);
      String message = String.valueOf(cause.getMessage());
      boolean jaas =
          Arrays.stream(cause.getStackTrace())
              .anyMatch(frame -> frame.getClassName().contains("Jaas"));
      if (cause instanceof ConfigException && message.contains("bootstrap")) {
        throw new ClusterException(
            "the broker address '"
                + bootstrapServers
                + "' cannot be resolved; write it as host:port",
            e);
      }
      throw new InputException(
          "a Kafka client setting is wrong: "
              + (jaas ? "sasl.jaas.config is missing or not valid" : message));
    }
  }

  /** Words a Kafka failure for users. */
  public ClusterException explain(Throwable failure) {
    String broker = "the Kafka broker at " + bootstrapServers;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SslAuthenticationException) {
        return new ClusterException(
            broker + " failed the TLS handshake: " + rootCause(cause).getMessage(), failure);
      }
      if (cause instanceof AuthenticationException) {
        return new ClusterException(broker + " refused the credentials", failure);
      }
      if (cause instanceof AuthorizationException) {
        return new ClusterException(broker + " refused access: " + cause.getMessage(), failure);
      }
      if (cause instanceof TimeoutException) {
        return new ClusterException(
            broker
                + " cannot be reached; check the address and security.protocol, or start one with"
                + " 'gridloop cluster'",
            failure);
      }
    }
    return new ClusterException(broker + " reported: " + rootCause(failure).getMessage(), failure);
  }

  private static Throwable rootCause(Throwable failure) {
    return failure.getCause() == null ? failure : rootCause(failure.getCause());
  }

  /**
   * The partition that Java's default partitioner gives a key. The grid's controller runs there.
   */
  public static int homePartition(String gridId, int partitions) {
    return homePartition(gridId.getBytes(UTF_8), partitions);
  }

  public static int homePartition(byte[] key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }
}
