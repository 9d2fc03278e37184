package io.gridloop.streams.store;

import static java.util.Objects.requireNonNull;

import io.gridloop.streams.client.ClusterException;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicSetup;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.slf4j.LoggerFactory;

/**
 * The settings that keep the store's changelog short. Only closed segments are compacted, and a
 * cold start reads all the rest, so they are small and close soon.
 */
public final class ChangelogTopic {
  private static final String TEN_MINUTES = "600000";

  public static final Map<String, String> CONFIG =
      Map.of(
          TopicConfig.SEGMENT_BYTES_CONFIG,
          String.valueOf(4 << 20),
          TopicConfig.SEGMENT_MS_CONFIG,
          TEN_MINUTES,
          TopicConfig.MIN_CLEANABLE_DIRTY_RATIO_CONFIG,
          "0.1",
          // It also keeps the markers of transactions that compaction has emptied.
          TopicConfig.DELETE_RETENTION_MS_CONFIG,
          TEN_MINUTES,
          TopicConfig.COMPRESSION_TYPE_CONFIG,
          "zstd");

  private ChangelogTopic() {}

  /**
   * Streams only applies them to a new topic. This adds those that an old one has not been given by
   * anyone.
   */
  public static void complete(Connection connection, String topic) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    try {
      if (TopicSetup.exists(connection, topic)) {
        connection.withAdmin(
            admin -> {
              List<AlterConfigOp> missing =
                  requireNonNull(admin.describeConfigs(List.of(resource)).all().get().get(resource))
                      .entries()
                      .stream()
                      .filter(
                          entry ->
                              CONFIG.containsKey(entry.name())
                                  && entry.source()
                                      != ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
                      .map(
                          entry ->
                              new AlterConfigOp(
                                  new ConfigEntry(entry.name(), CONFIG.get(entry.name())),
                                  AlterConfigOp.OpType.SET))
                      .toList();
              if (!missing.isEmpty()) {
                admin.incrementalAlterConfigs(Map.of(resource, missing)).all().get();
              }
              return missing;
            });
      }
    } catch (ClusterException e) {
      LoggerFactory.getLogger(ChangelogTopic.class)
          .warn(
              "A cold start will be slow until {} has the settings {}; {}",
              topic,
              new TreeMap<>(CONFIG),
              e.getMessage());
    }
  }
}
