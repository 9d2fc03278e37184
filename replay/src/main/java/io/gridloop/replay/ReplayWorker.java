package io.gridloop.replay;

import io.gridloop.job.Scratch;
import io.gridloop.job.Terminal;
import io.gridloop.replay.slices.Replay;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.monitoring.Metrics;
import java.time.Duration;
import java.util.Optional;

/** Waits for a replay, works on it, and ends when its leader removes it. */
public record ReplayWorker(Terminal terminal, Connection live, int threads) {
  private static final Duration LOOK_AGAIN = Duration.ofMillis(500);

  public void run(Optional<String> wanted) {
    wanted.ifPresent(name -> Replay.connect(live, name));
    Optional<String> job = find(wanted);
    if (job.isEmpty()) {
      terminal.say("Waiting for a replay to start...");
    }
    while (job.isEmpty() && !terminal.stop().await(LOOK_AGAIN)) {
      job = find(wanted);
    }
    job.ifPresent(this::work);
  }

  /** Default names are times, so the last in order is the newest. */
  private Optional<String> find(Optional<String> wanted) {
    return Replay.jobs(live).stream()
        .filter(name -> wanted.orElse(name).equals(name))
        .reduce((earlier, later) -> later);
  }

  private void work(String name) {
    Metrics metrics = new Metrics();
    try (Scratch scratch = new Scratch();
        StreamsRunner app =
            Replay.work(Replay.connect(live, name), threads, scratch.resolve("state"), metrics)) {
      terminal.say("Working on replay " + name);

      while (!terminal.stop().await(LOOK_AGAIN)) {
        // The leader deletes the topics when it is done, which also stops the application.
        boolean alive = app.isAlive();
        if (find(Optional.of(name)).isEmpty()) {
          break;
        }
        if (!alive) {
          app.requireAlive();
        }
      }
    }
    terminal.say("Made " + metrics.decisionCount() + " decisions for replay " + name);
  }
}
