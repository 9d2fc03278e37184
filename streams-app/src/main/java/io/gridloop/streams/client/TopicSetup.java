package io.gridloop.streams.client;

import io.gridloop.schemas.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates a deployment's topics, or checks those that exist. */
public final class TopicSetup {
  public static final int DEFAULT_PARTITIONS = 4;

  private static final Duration METADATA_TIMEOUT = Duration.ofSeconds(20);

  /**
   * What was found.
   *
   * @param warnings settings that work today but will lose something
   */
  public record Layout(int partitions, List<String> warnings) {}

  private TopicSetup() {}

  /**
   * Throws {@link ClusterException} for topics that the controller cannot work with.
   *
   * @param partitions for a new deployment; topics that are added to an old one follow it
   */
  public static Layout ensure(Connection connection, int partitions) {
    Topics topics = connection.topics();
    List<String> all = Stream.concat(topics.inputs().stream(), topics.outputs().stream()).toList();
    return connection.withAdmin(
        admin -> {
          Map<String, Integer> found = partitionCounts(admin, all);
          int count =
              topics.inputs().stream()
                  .filter(found::containsKey)
                  .findFirst()
                  .map(found::get)
                  .orElse(partitions);
          create(
              connection,
              admin,
              all.stream()
                  .filter(topic -> !found.containsKey(topic))
                  .collect(Collectors.toMap(topic -> topic, topic -> configOf(topic, topics))),
              count);
          for (String input : topics.inputs()) {
            if (found.getOrDefault(input, count) != count) {
              throw new ClusterException(
                  input
                      + " has "
                      + found.get(input)
                      + " partitions, but the other input topics have "
                      + count
                      + "; they must all have the same number");
            }
          }
          return new Layout(count, check(admin, topics, found.keySet()));
        });
  }

  /** Creates those of the topics that do not exist. */
  public static void ensureTopics(
      Connection connection, List<String> topics, int partitions, Map<String, String> config) {
    connection.withAdmin(
        admin -> {
          Set<String> found = partitionCounts(admin, topics).keySet();
          create(
              connection,
              admin,
              topics.stream()
                  .filter(topic -> !found.contains(topic))
                  .collect(Collectors.toMap(topic -> topic, topic -> config)),
              partitions);
          return found;
        });
  }

  public static boolean exists(Connection connection, String topic) {
    return !connection.withAdmin(admin -> partitionCounts(admin, List.of(topic))).isEmpty();
  }

  /** Removes a scratch deployment: every topic under its prefix. */
  public static void delete(Connection connection) {
    String prefix = connection.topics().prefix() + ".";
    connection.withAdmin(
        admin ->
            admin
                .deleteTopics(
                    admin.listTopics().names().get().stream()
                        .filter(name -> name.startsWith(prefix))
                        .toList())
                .all()
                .get());
  }

  private static Map<String, String> configOf(String topic, Topics topics) {
    Map<String, String> config =
        new HashMap<>(Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE));
    config.put(
        TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG,
        topic.equals(topics.rerouted()) ? "CreateTime" : "LogAppendTime");
    if (isChangelog(topic, topics)) {
      config.put(TopicConfig.RETENTION_MS_CONFIG, "-1");
      config.put(TopicConfig.RETENTION_BYTES_CONFIG, "-1");
    }
    return config;
  }

  private static boolean isChangelog(String topic, Topics topics) {
    return topic.equals(topics.topology()) || topic.equals(topics.modes());
  }

  /**
   * Returns once every partition's leader serves it, which may be a moment after its creation. A
   * producer that starts sooner can have its first batch refused and its second taken, and the
   * broker then never takes the first (KAFKA-15591).
   */
  private static void create(
      Connection connection, Admin admin, Map<String, Map<String, String>> configs, int partitions)
      throws ExecutionException, InterruptedException {
    if (configs.isEmpty()) {
      return;
    }
    Replication replication = Replication.of(connection, admin);
    List<NewTopic> topics =
        configs.entrySet().stream()
            .map(
                topic ->
                    new NewTopic(topic.getKey(), Optional.of(partitions), replication.factor())
                        .configs(replication.over(topic.getValue())))
            .toList();
    for (KafkaFuture<Void> created : admin.createTopics(topics).values().values()) {
      try {
        created.get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
    long endNs = System.nanoTime() + METADATA_TIMEOUT.toNanos();
    while (!areServed(admin, topics) && System.nanoTime() < endNs) {
      Thread.sleep(20);
    }
  }

  private static boolean areServed(Admin admin, List<NewTopic> topics)
      throws ExecutionException, InterruptedException {
    Map<String, Integer> counts =
        partitionCounts(admin, topics.stream().map(NewTopic::name).toList());
    Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
    counts.forEach(
        (topic, count) ->
            IntStream.range(0, count)
                .forEach(
                    partition ->
                        ends.put(new TopicPartition(topic, partition), OffsetSpec.latest())));
    try {
      // Only a leader answers this, and the client asks again until one does.
      admin.listOffsets(ends).all().get();
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
        throw e;
      }
      return false;
    }
    return counts.size() == topics.size();
  }

  static Map<String, Integer> partitionCounts(Admin admin, List<String> topics)
      throws ExecutionException, InterruptedException {
    Map<String, Integer> counts = new HashMap<>();
    for (Map.Entry<String, KafkaFuture<TopicDescription>> entry :
        admin.describeTopics(topics).topicNameValues().entrySet()) {
      try {
        counts.put(entry.getKey(), entry.getValue().get().partitions().size());
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
      }
    }
    return counts;
  }

  private static List<String> check(Admin admin, Topics topics, Set<String> existing)
      throws ExecutionException, InterruptedException {
    List<String> warnings = new ArrayList<>();
    for (Map.Entry<ConfigResource, Config> entry :
        admin
            .describeConfigs(
                existing.stream()
                    .map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, topic))
                    .toList())
            .all()
            .get()
            .entrySet()) {
      String topic = entry.getKey().name();
      UnaryOperator<String> value =
          key -> entry.getValue().get(key) == null ? "" : entry.getValue().get(key).value();
      if (value
          .apply(TopicConfig.CLEANUP_POLICY_CONFIG)
          .contains(TopicConfig.CLEANUP_POLICY_COMPACT)) {
        throw new ClusterException(
            topic
                + " is compacted, which would keep only one record per grid; set"
                + " cleanup.policy=delete");
      }
      if (isChangelog(topic, topics)
          && !(value.apply(TopicConfig.RETENTION_MS_CONFIG).equals("-1")
              && value.apply(TopicConfig.RETENTION_BYTES_CONFIG).equals("-1"))) {
        warnings.add(
            topic
                + " will lose old records, which audit and replay need; set retention.ms=-1 and"
                + " retention.bytes=-1");
      }
      if (topic.equals(topics.measurements())
          && value.apply(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG).equals("CreateTime")) {
        warnings.add(
            topic
                + " takes its timestamps from producers, so a slow clock would look like backlog;"
                + " set message.timestamp.type=LogAppendTime");
      }
    }
    warnings.sort(Comparator.naturalOrder());
    return warnings;
  }
}
