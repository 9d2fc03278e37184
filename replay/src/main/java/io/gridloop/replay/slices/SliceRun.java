package io.gridloop.replay.slices;

import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.Refusal;
import io.gridloop.control.Settings;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.streams.records.Input;
import io.gridloop.streams.store.GridSession;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides on one slice, by the code that runs live.
 *
 * <p>Each lane starts from its seed, takes the topology records since, and warms up on the readings
 * just before the slice. It is judged there without advice, which leaves no trace in a controller's
 * state unless a large grid is in the middle of a plan. So a lane's part of a slice begins and ends
 * at the first record, from the slice's own bounds on, before which it is not.
 */
public final class SliceRun {
  private static final class Running {
    final int position;
    final Lane lane;
    final Log.Place seededAt;
    final GridSession session;
    @Nullable LaneState start;
    @Nullable LaneState end;

    Running(int position, Lane lane, LaneState seed, Settings settings) {
      this.position = position;
      this.lane = lane;
      seededAt = seed.place();
      session = seed.open(settings);
    }
  }

  private final Slice slice;
  private final SliceFile.Writer out;
  private final Refused refused = new Refused();
  private final List<Running> lanes = new ArrayList<>();
  private int unfinished;
  private long decisions;

  private SliceRun(Slice slice, SliceFile.Writer out) {
    this.slice = slice;
    this.out = out;
  }

  /**
   * Writes the result, and returns how many decisions it holds.
   *
   * @param watcher is called for each record, and may throw to end the run
   */
  public static long run(Task task, Log log, SliceFile result, Runnable watcher) {
    try (SliceFile.Writer out = new SliceFile.Writer(result.path())) {
      SliceRun run = new SliceRun(task.slice(), out);
      try {
        run.seed(task);
        run.read(log, watcher);
        out.finish(run.states(lane -> lane.start), run.states(lane -> lane.end), run.refused);
        return run.decisions;
      } finally {
        run.lanes.forEach(lane -> lane.session.close());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void seed(Task task) {
    List<LaneState> seeds = LaneState.read(task.seed());
    for (Lane lane : Task.lanes(task.gridIds(), task.variants().size())) {
      LaneState seed = seeds.get(lanes.size());
      lanes.add(new Running(lanes.size(), lane, seed, task.variants().get(lane.variant())));
      unfinished += seed.place().equals(Log.Place.END) ? 0 : 1;
    }
  }

  private byte[] states(Function<Running, @Nullable LaneState> state) {
    return LaneState.toBytes(
        lanes.stream()
            .map(lane -> Objects.requireNonNullElse(state.apply(lane), LaneState.ENDED))
            .toList());
  }

  private void read(Log log, Runnable watcher) throws IOException {
    if (unfinished == 0) {
      return;
    }
    Map<String, List<Running>> byGrid =
        lanes.stream().collect(Collectors.groupingBy(lane -> lane.lane.gridId()));
    long seededMs = lanes.stream().mapToLong(lane -> lane.seededAt.levelMs()).min().orElseThrow();
    Iterator<Log.Entry> entries = log.read(seededMs, Math.max(seededMs, slice.warmMs()));
    boolean begun = false;
    while (unfinished > 0 && entries.hasNext()) {
      Log.Entry entry = entries.next();
      List<Running> own = byGrid.getOrDefault(entry.gridId(), List.of());
      long levelMs = entry.place().levelMs();
      // Any record is a bound for every lane, or one whose grid is silent would read on to the end.
      if ((!begun && levelMs >= slice.startMs()) || levelMs >= slice.endMs()) {
        lanes.forEach(lane -> mark(lane, entry.place()));
        begun =
            lanes.stream()
                .allMatch(lane -> lane.start != null || lane.seededAt.equals(Log.Place.END));
      }
      take(
          entry,
          own.stream()
              .filter(lane -> lane.end == null && !lane.seededAt.isAfter(entry.place()))
              .toList());
      watcher.run();
    }
    for (Running lane : lanes) {
      if (lane.start != null && lane.end == null) {
        lane.session.controller().finish();
        decide(lane);
      }
    }
  }

  private void mark(Running lane, Log.Place place) {
    if (lane.end != null || lane.seededAt.isAfter(place) || lane.session.controller().isMidPlan()) {
      return;
    }
    if (lane.start == null) {
      lane.start = LaneState.of(place, lane.session);
    }
    if (place.levelMs() >= slice.endMs()) {
      lane.end = LaneState.of(place, lane.session);
      unfinished--;
    }
  }

  private void take(Log.Entry entry, List<Running> takers) throws IOException {
    if (takers.isEmpty()) {
      return;
    }
    Input input;
    try {
      input = entry.input().get();
    } catch (UndecodableException e) {
      takers.stream()
          .filter(SliceRun::counts)
          .forEach(lane -> refused.add(Refused.UNDECODABLE, 1, ""));
      return;
    }
    for (Running lane : takers) {
      for (Refusal refusal : lane.session.accept(input, entry.receivedMs())) {
        if (counts(lane)) {
          refused.add(refusal.cause().name(), refusal.count(), refusal.detail());
        }
      }
      decide(lane);
    }
  }

  private static boolean counts(Running lane) {
    return lane.start != null && lane.lane.variant() == 0;
  }

  private void decide(Running lane) throws IOException {
    if (lane.start == null && slice.index() == 0) {
      // What comes before the whole history only gives the held values.
      lane.session.controller().skipCycles();
    }
    while (lane.session.controller().hasCycle()) {
      Decision decision =
          lane.session
              .poll(
                  lane.start == null ? Cycle.Delivery.OFF : Cycle.Delivery.ADVISORY, Deadline.NONE)
              .orElseThrow()
              .decision();
      if (lane.start != null) {
        out.add(lane.position, decision);
        decisions++;
      }
    }
  }
}
