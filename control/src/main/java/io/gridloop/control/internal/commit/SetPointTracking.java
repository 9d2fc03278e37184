package io.gridloop.control.internal.commit;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Cycle.Move;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Levers;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.control.internal.state.Stored;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The {@link Track} of every lever that has been commanded lately. */
final class SetPointTracking {
  /** A lever that has had no command for so long starts afresh. */
  private static final long MEMORY_MS = 3_600_000;

  /**
   * AGC hides how units follow. From this share of all ramps, none is judged. From this share of
   * its own step, a unit is not named.
   */
  private static final double HIDES = 0.25;

  private final Settings settings;
  @Stored private final SortedMap<Integer, Track> tracks = new TreeMap<>();
  private final Set<Integer> led = new HashSet<>();

  /** In this cycle, those whose tracks are active. */
  private final Map<Integer, Lever> observed = new HashMap<>();

  /** Off schedule, at the last cycle's command; NaN if it had none. */
  @Stored private double fleetMw = Double.NaN;

  SetPointTracking(Settings settings) {
    this.settings = settings;
  }

  /** Gives each shift of a command its lead. Whole steps get none. */
  List<Shift> lead(List<Shift> shifts) {
    return shifts.stream()
        .map(
            shift ->
                shift.lever().isStepped()
                    ? shift
                    : tracks.getOrDefault(shift.lever().id(), new Track()).lead(shift, settings))
        .toList();
  }

  /** Notes the shifts of a command. */
  void sent(List<Shift> shifts, List<Lever> levers, Estimate estimate) {
    for (Shift shift : shifts) {
      if (!shift.lever().isStepped()) {
        Track track = tracks.computeIfAbsent(shift.lever().id(), id -> new Track());
        track.sent(shift, estimate.nowMs());
        led.add(shift.lever().id());
        if (Levers.maySaturateUnseen(estimate, shift.lever())) {
          track.disturb();
        }
      }
    }
    // AGC answers an imbalance, or a step of load, with every unit, which is no fault of theirs.
    if (shifts.stream().anyMatch(shift -> shift.lever().rank() == Lever.Rank.LOAD)) {
      excuse();
    }
    if (!shifts.isEmpty()) {
      allowForAgc(shifts, levers.stream().filter(Lever::isPower).toList());
    }
  }

  private static double capacityMw(Lever lever) {
    return Math.max(0, lever.position().value() + lever.travel().roomUp());
  }

  /**
   * Commands leave the levers' MW in all as they are, so a change since the last cycle's is AGC's.
   */
  private void allowForAgc(List<Shift> shifts, List<Lever> fleet) {
    double before = fleetMw;
    double variance = 0;
    fleetMw = 0;
    for (Lever lever : fleet) {
      Lever.Position at = lever.position();
      fleetMw += at.value() - (Double.isNaN(at.schedule()) ? 0 : at.schedule());
      variance += 2 * at.sigma() * at.sigma();
    }
    double agcMw = Math.abs(fleetMw - before) - 3 * Math.sqrt(variance);
    if (agcMw > HIDES * fleet.stream().mapToDouble(lever -> lever.travel().scale()).sum()) {
      excuse();
    }
    double perCapacity = agcMw / fleet.stream().mapToDouble(SetPointTracking::capacityMw).sum();
    for (Shift shift : shifts) {
      if (shift.lever().isPower()
          && perCapacity * capacityMw(shift.lever()) > HIDES * Math.abs(shift.change())) {
        requireNonNull(tracks.get(shift.lever().id())).disturb();
      }
    }
  }

  /** Ends a cycle, and returns the moves that take back leads which it did not renew. */
  List<Move> withdrawOthers(boolean holding, long nowMs) {
    List<Move> moves = new ArrayList<>();
    tracks.forEach(
        (id, track) -> {
          if (!led.contains(id)) {
            moves.addAll(track.withdraw(Optional.ofNullable(observed.get(id)), holding, nowMs));
            if (!observed.containsKey(id)) {
              track.pass(nowMs, settings.get(Setting.CYCLE_S));
            }
          }
        });
    tracks.values().removeIf(track -> Math.abs(nowMs - track.commandedMs()) > MEMORY_MS);
    fleetMw = led.isEmpty() ? Double.NaN : fleetMw;
    led.clear();
    return moves;
  }

  /** Begins a cycle. What the last one observed is not stored, and must not count. */
  void begin() {
    observed.clear();
  }

  /** Returns what trailing levers will still do without another step. */
  Step observe(Supplier<List<Lever>> levers, long nowMs) {
    Step onItsWay = Step.none();
    boolean othersMove = tracks.values().stream().mapToInt(Track::promptness).sum() > 0;
    for (Lever lever :
        tracks.values().stream().anyMatch(Track::isActive) ? levers.get() : List.<Lever>of()) {
      Track track = tracks.get(lever.id());
      if (track != null && track.isActive()) {
        observed.put(lever.id(), lever);
        double rest = track.observe(lever, nowMs, settings.get(Setting.CYCLE_S), othersMove);
        if (rest != 0) {
          lever.addTo(onItsWay, rest);
        }
      }
    }
    return onItsWay;
  }

  /** The last set-point of a lever that has been seen to trail; otherwise NaN. */
  double setPoint(Lever lever) {
    Track track = tracks.get(lever.id());
    return track == null ? Double.NaN : track.setPoint(lever.position());
  }

  /** Where a lever will be without another step. */
  double destination(Lever lever) {
    Track track = tracks.get(lever.id());
    return track != null && track.trails() && !Double.isNaN(setPoint(lever))
        ? setPoint(lever)
        : lever.position().value();
  }

  /** For a cycle after which no lever can be blamed for where it stands. */
  void excuse() {
    tracks.values().forEach(track -> track.timer.stop());
  }

  /** Whether the lever with this id is to be planned around for now. */
  boolean rests(int lever, long nowMs) {
    Track track = tracks.get(lever);
    return track != null && track.timer.rests(nowMs);
  }

  /** Whether a lever is planned around that has not failed often enough to be given up. */
  boolean awaitsAny(long nowMs) {
    return tracks.values().stream().anyMatch(track -> track.timer.isAwaited(nowMs));
  }

  Stream<String> unresponsive(long nowMs) {
    return tracks.values().stream().flatMap(track -> track.unresponsive(nowMs).stream());
  }

  /**
   * Forgets every lever, and returns set-points without a lead for those that have one: their
   * readings, where those are known.
   */
  List<Move> letGo(ToDoubleFunction<Move> reading) {
    List<Move> moves = new ArrayList<>();
    for (Track track : tracks.values()) {
      for (Move move : track.withdraw(Optional.empty(), true, 0)) {
        double now = reading.applyAsDouble(move);
        moves.add(
            Double.isNaN(now) ? move : new Move(move.generator(), move.kind(), 0, now, List.of()));
      }
    }
    fleetMw = Double.NaN;
    tracks.clear();
    return moves;
  }
}
