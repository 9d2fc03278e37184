package io.gridloop.cli.history;

import io.gridloop.control.Settings;
import io.gridloop.job.Terminal;
import io.gridloop.lab.loop.ScratchCluster;
import io.gridloop.replay.ReplayLeader;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * How to lead a replay, whatever its source.
 *
 * @param variants the settings to replay with; a second is compared with the first
 * @param job empty to name the replay by the time at which it starts
 */
record ReplayPlan(
    Terminal terminal,
    List<Settings> variants,
    Optional<String> job,
    OptionalInt slices,
    int threadCount,
    Path out) {
  ReplayLeader leader(ScratchCluster scratchCluster) {
    return new ReplayLeader(
        terminal,
        scratchCluster.connection(),
        scratchCluster.embedded().isEmpty(),
        job.orElseGet(() -> Long.toString(System.currentTimeMillis(), Character.MAX_RADIX)),
        variants,
        slices,
        threadCount,
        out);
  }
}
