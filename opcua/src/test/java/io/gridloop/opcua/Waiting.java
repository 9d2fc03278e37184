package io.gridloop.opcua;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import org.awaitility.core.ConditionFactory;

/** Waits for conditions that hold within milliseconds, with patience for a busy machine. */
final class Waiting {
  private Waiting() {}

  /** Polls in the test's own thread, since a Kafka consumer belongs to one thread. */
  static ConditionFactory soon() {
    return await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(30));
  }
}
