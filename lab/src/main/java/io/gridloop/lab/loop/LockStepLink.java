package io.gridloop.lab.loop;

import io.gridloop.job.Failure;
import io.gridloop.job.Stop;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.streams.ControllerApp;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/**
 * Lets simulated time stand still until the controller has committed its answer to all that was
 * sent.
 */
public final class LockStepLink extends KafkaLink {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Admin admin;
  private final StreamsRunner controller;
  private final Stop stop;

  public LockStepLink(Connection connection, String gridId, StreamsRunner controller, Stop stop) {
    super(connection, gridId);
    this.controller = controller;
    this.stop = stop;
    admin = connection.admin(60_000);
  }

  @Override
  public Replies exchange(
      Instant now, List<TopologyChange> changes, List<Measurement> measurements) {
    // Kafka keeps no order between topics, so a change is seen through before the readings after
    // it.
    deliver(changes, now);
    deliver(measurements, now);
    Replies replies = new Replies(new ArrayList<>(), new ArrayList<>());
    if (!measurements.isEmpty()) {
      // The high-water marks, since a commit's markers reach the partitions one by one.
      Map<TopicPartition, OffsetSpec> latest =
          answers.partitions().stream()
              .collect(Collectors.toMap(Function.identity(), partition -> OffsetSpec.latest()));
      Map<TopicPartition, Long> ends = new HashMap<>();
      connection
          .ask(admin, client -> client.listOffsets(latest).all().get())
          .forEach((partition, end) -> ends.put(partition, end.offset()));
      answers.readUpTo(ends, record -> collect(record, replies));
    }
    return replies;
  }

  @Override
  public void setMode(Mode mode, Instant now) {
    deliver(List.of(modeChange(mode, now)), now);
  }

  private void deliver(List<? extends SpecificRecord> records, Instant now) {
    if (records.isEmpty()) {
      return;
    }
    records.forEach(record -> publisher.send(gridId, record, now));
    Map<TopicPartition, Long> sent = publisher.flush();
    long endNs = System.nanoTime() + PATIENCE.toNanos();
    while (!ControllerApp.hasCommitted(connection, admin, sent)) {
      controller.requireAlive();
      stop.await(Duration.ofMillis(2));
      stop.check();
      if (System.nanoTime() > endNs) {
        throw new Failure("the controller did not answer within " + PATIENCE.toSeconds() + " s");
      }
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    super.close();
  }
}
