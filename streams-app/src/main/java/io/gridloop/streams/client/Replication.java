package io.gridloop.streams.client;

import io.gridloop.grid.InputException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/**
 * How new topics are replicated. Kafka's own default is one copy on any cluster, so with three
 * brokers or more a topic gets three, of which two must have each record. The setting {@code
 * replication.factor} overrides that, and -1 leaves it to the broker.
 *
 * @param factor empty for the broker's default
 */
public record Replication(Optional<Short> factor) {
  private static final short COPIES = 3;

  public static Replication of(Connection connection, Admin admin)
      throws ExecutionException, InterruptedException {
    Object given = connection.config(Map.of()).get(StreamsConfig.REPLICATION_FACTOR_CONFIG);
    if (given == null) {
      return new Replication(
          admin.describeCluster().nodes().get().size() >= COPIES
              ? Optional.of(COPIES)
              : Optional.empty());
    }
    if (!given.toString().matches("-1|[1-9]\\d{0,2}")) {
      throw new InputException("replication.factor must be -1, or from 1 to 999");
    }
    return new Replication(
        Optional.of(Short.valueOf(given.toString())).filter(copies -> copies > 0));
  }

  /** A topic's settings, with those of its replication. */
  public Map<String, String> over(Map<String, String> config) {
    Map<String, String> all = new HashMap<>(config);
    factor
        .filter(copies -> copies >= COPIES)
        .ifPresent(copies -> all.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, "2"));
    return all;
  }
}
