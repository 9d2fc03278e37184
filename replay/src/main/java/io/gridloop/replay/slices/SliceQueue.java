package io.gridloop.replay.slices;

import io.gridloop.control.Settings;
import io.gridloop.job.Scratch;
import io.gridloop.schemas.avro.Decision;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Hands out a replay's slices to its workers, and keeps their results on disk. Thread-safe. */
public final class SliceQueue implements AutoCloseable {
  /** A worker holds the controllers of so many grids at once. */
  private static final int GRIDS_PER_TASK = 50;

  /** Does a task, in this process or another. Returns false if that worker is gone. */
  public interface Worker {
    boolean run(Task task, SliceFile result);
  }

  private final Scratch scratch = new Scratch();
  private final List<Chain> chains = new ArrayList<>();
  private final Refused refused = new Refused();
  private final int variants;
  private final int total;
  private int attempts;

  private volatile @Nullable RuntimeException failure;

  public SliceQueue(List<String> gridIds, List<Settings> variants, List<Slice> slices) {
    this.variants = variants.size();
    for (int from = 0; from < gridIds.size(); from += GRIDS_PER_TASK) {
      chains.add(
          new Chain(
              gridIds.subList(from, Math.min(gridIds.size(), from + GRIDS_PER_TASK)),
              slices,
              variants,
              refused));
    }
    total = chains.size() * slices.size();
  }

  private record Attempt(Chain chain, Task task, int seededAt, SliceFile result) {}

  /** Keeps a worker busy, until all is accepted, the worker is gone, or the job stops. */
  public void employ(Worker worker) {
    try {
      for (Attempt attempt = take(); attempt != null; attempt = take()) {
        boolean done = worker.run(attempt.task(), attempt.result());
        report(
            attempt,
            done ? Optional.of(attempt.result().summary().startDigest()) : Optional.empty());
        if (!done) {
          return;
        }
      }
    } catch (RuntimeException e) {
      stop(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized @Nullable Attempt take() throws InterruptedException {
    while (failure == null && accepted() < total) {
      Optional<Chain> next =
          chains.stream()
              .filter(chain -> chain.lead() >= 0)
              .min(Comparator.comparingInt(Chain::lead));
      if (next.isPresent()) {
        return new Attempt(
            next.get(),
            next.get().take(),
            next.get().accepted.size(),
            new SliceFile(scratch.resolve("slice-" + attempts++)));
      }
      wait();
    }
    return null;
  }

  private synchronized void report(Attempt attempt, Optional<String> startDigest) {
    int index = attempt.task().slice().index();
    startDigest.ifPresentOrElse(
        digest -> attempt.chain().finish(index, attempt.seededAt(), attempt.result(), digest),
        () -> attempt.chain().giveBack(index));
    notifyAll();
  }

  /** Ends the job. The first cause is the one that {@link #awaitAll} throws. */
  public synchronized void stop(RuntimeException cause) {
    failure = failure == null ? cause : failure;

    notifyAll();
  }

  /** Throws once the job has stopped. */
  public void check() {
    RuntimeException cause = failure;
    if (cause != null) {
      throw cause;
    }
  }

  /** Waits at most so long, and returns whether all slices have been accepted. */
  @SuppressWarnings("WaitNotInLoop") // The caller has the loop, and other things to do in it.
  public synchronized boolean awaitAll(Duration wait) throws InterruptedException {
    if (failure == null && accepted() < total && !wait.isZero()) {
      wait(wait.toMillis());
    }
    check();
    return accepted() == total;
  }

  public synchronized int accepted() {
    return chains.stream().mapToInt(chain -> chain.accepted.size()).sum();
  }

  public int total() {
    return total;
  }

  /** How many slices were begun again, because a worker died or their first states were wrong. */
  public synchronized int redone() {
    return attempts - total;
  }

  public synchronized List<String> remarks() {
    return refused.remarks();
  }

  /** Those with any decision: by grid, and then by variant. */
  public synchronized List<Lane> lanes() {
    List<Lane> lanes = new ArrayList<>();
    for (Chain chain : chains) {
      List<Lane> all = Task.lanes(chain.gridIds, variants);
      chain.accepted.stream()
          .flatMap(file -> file.lanes().stream())
          .distinct()
          .sorted()
          .map(all::get)
          .forEach(lanes::add);
    }
    return lanes;
  }

  /**
   * Gives a lane's decisions in time order, each as its line of the log and as a record without its
   * explanation.
   */
  public synchronized void read(Lane lane, BiConsumer<byte[], Decision> action) {
    for (Chain chain : chains) {
      int position = Task.lanes(chain.gridIds, variants).indexOf(lane);
      if (position >= 0) {
        chain.accepted.forEach(file -> file.read(position, action));
      }
    }
  }

  @Override
  public void close() {
    scratch.close();
  }
}
