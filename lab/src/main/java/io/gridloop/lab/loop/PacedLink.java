package io.gridloop.lab.loop;

import io.gridloop.job.Stop;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.records.Envelope;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Keeps simulated time in step with the wall clock, and waits for nobody. The plant runs on through
 * a broker outage, and what it could not send waits in its producer.
 */
public final class PacedLink extends KafkaLink {
  /** A first second that is further ahead than this is not meant to be the true time. */
  private static final Duration MAX_WAIT = Duration.ofSeconds(30);

  private final double speed;
  private final Stop stop;
  private final Consumer<Replies> listener;
  private @Nullable Instant firstSecond;
  private long firstSecondNs;
  private boolean datesRecords;

  public PacedLink(Connection connection, String gridId, double speed, Stop stop) {
    this(connection, gridId, speed, stop, replies -> {});
  }

  /** The listener is shown the second's replies so far, as they arrive. */
  public PacedLink(
      Connection connection, String gridId, double speed, Stop stop, Consumer<Replies> listener) {
    super(connection, gridId);
    this.speed = speed;
    this.stop = stop;
    this.listener = listener;
    connection.serde(Measurement.class).register(connection.topics().measurements());
  }

  /**
   * Makes what has waited in the producer backlog. The controller must have the same wall clock.
   */
  public void dateRecords() {
    datesRecords = true;
  }

  @Override
  public Replies exchange(
      Instant now, List<TopologyChange> changes, List<Measurement> measurements) {
    changes.forEach(change -> publisher.send(gridId, change));
    if (firstSecond == null) {
      publisher.flush();
      Duration early = Duration.between(Instant.now(), now);
      if (!early.isNegative() && early.compareTo(MAX_WAIT) < 0) {
        stop.await(early);
      }
      firstSecond = now;
      firstSecondNs = System.nanoTime();
    }
    List<Header> headers =
        datesRecords ? List.of(Envelope.freshUntil(System.currentTimeMillis())) : List.of();
    measurements.forEach(measurement -> publisher.send(gridId, measurement, headers));
    long endNs =
        firstSecondNs
            + (long) (Duration.between(firstSecond, now.plusSeconds(1)).toNanos() / speed);
    Replies replies = new Replies(new ArrayList<>(), new ArrayList<>());
    do {
      answers
          .poll(Duration.ofNanos(Math.max(0, endNs - System.nanoTime())).plusMillis(1))
          .forEach(record -> collect(record, replies));
      listener.accept(replies);
    } while (System.nanoTime() < endNs);
    return replies;
  }
}
