package io.gridloop.replay;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.InputException;
import io.gridloop.job.Failure;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import io.gridloop.replay.history.Exports;
import io.gridloop.replay.history.Extent;
import io.gridloop.replay.history.TopicLog;
import io.gridloop.replay.report.ReplayReport;
import io.gridloop.replay.slices.Slice;
import io.gridloop.replay.slices.SliceQueue;
import io.gridloop.replay.slices.SliceRun;
import io.gridloop.replay.workers.Job;
import io.gridloop.replay.workers.RemoteWorkers;
import io.gridloop.scada.TagMap;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicSetup;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Leads one replay: it cuts the history, hands out the slices, and joins their decisions into
 * files.
 *
 * @param shared whether other processes can reach the cluster
 * @param slices by default, as many as fit the history
 * @param threads 0 leaves the deciding to other processes
 */
public record ReplayLeader(
    Terminal terminal,
    Connection live,
    boolean shared,
    String name,
    List<Settings> variants,
    OptionalInt slices,
    int threads,
    Path out) {
  private static final Duration TURN = Duration.ofMillis(100);
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  /** Replays a range of the live topics, and returns how many slices had to be done again. */
  public int lead(Instant from, Instant to, Duration lookBack, List<String> gridIds) {
    return inJob(
        job ->
            decide(
                job,
                Extent.of(live, from, to, lookBack),
                gridIds,
                Optional.empty(),
                List.of(),
                "the live topics between " + from + " and " + to));
  }

  /** The same for exports. The tag map lets the report name suspect tags. */
  public int lead(Exports exports, String gridId, boolean byException, Optional<TagMap> tags) {
    return inJob(
        job -> {
          Extent extent =
              exports.upload(
                  job.connection(),
                  gridId,
                  variants.get(0).millis(Setting.CYCLE_S),
                  byException,
                  terminal);
          return decide(job, extent, List.of(gridId), tags, exports.remarks(), "the files");
        });
  }

  /** Deleting the job's topics also ends its workers. */
  private int inJob(ToIntFunction<Job> work) {
    Job job = Job.named(live, name);
    job.requireNew();
    try {
      return work.applyAsInt(job);
    } finally {
      TopicSetup.delete(job.connection());
    }
  }

  private int decide(
      Job job,
      Extent extent,
      List<String> gridIds,
      Optional<TagMap> tags,
      List<String> remarks,
      String sourceName) {
    List<Slice> cuts;
    try (TopicLog log = new TopicLog(live, extent)) {
      cuts = log.slices(slices, variants);
    }
    try (SliceQueue queue = new SliceQueue(gridIds, variants, cuts)) {
      work(job, extent, queue);
      if (queue.lanes().isEmpty()) {
        throw new InputException(
            ("there are no usable measurements to replay in "
                    + sourceName
                    + ". "
                    + String.join(" ", queue.remarks()))
                .strip());
      }
      new ReplayReport(terminal, out, variants, tags)
          .write(queue, Stream.concat(remarks.stream(), queue.remarks().stream()).toList());
      return queue.redone();
    }
  }

  private void work(Job job, Extent extent, SliceQueue queue) {
    ExecutorService pool = Executors.newCachedThreadPool();
    for (int i = 0; i < Math.min(threads, queue.total()); i++) {
      pool.execute(() -> workHere(extent, queue));
    }
    try {
      try (RemoteWorkers others =
          shared
              ? new RemoteWorkers(job, extent, worker -> pool.execute(() -> queue.employ(worker)))
              : null) {
        if (shared) {
          terminal.say(
              "Replay " + name + " is open to workers: gridloop replay --worker --job " + name);
        }
        await(queue, others);
      } finally {
        queue.stop(new Failure("the replay has ended"));
        pool.shutdown();
        pool.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private void workHere(Extent extent, SliceQueue queue) {
    try (TopicLog log = new TopicLog(live, extent)) {
      queue.employ(
          (task, result) -> {
            SliceRun.run(task, log, result, queue::check);
            return true;
          });
    } catch (RuntimeException e) {
      queue.stop(e);
    }
  }

  private void await(SliceQueue queue, @Nullable RemoteWorkers others) throws InterruptedException {
    long busyNs = System.nanoTime();
    try (Progress progress = new Progress(terminal, "slices")) {
      while (!queue.awaitAll(others == null ? TURN : Duration.ZERO)) {
        if ((others != null && others.listen(TURN)) || threads > 0) {
          busyNs = System.nanoTime();
        } else if (System.nanoTime() - busyNs > PATIENCE.toNanos()) {
          throw new Failure("there has been no worker for " + PATIENCE.toMinutes() + " minutes");
        }
        progress.show(queue.accepted(), queue.total());
        terminal.stop().check();
      }
    }
  }
}
