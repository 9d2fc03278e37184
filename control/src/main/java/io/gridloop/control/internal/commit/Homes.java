package io.gridloop.control.internal.commit;

import io.gridloop.control.Redispatch;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.state.Stored;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Where each lever belongs while the controller holds some away: its measured schedule, or else
 * where it was before the first command.
 */
public final class Homes {
  private static final int MAX_LISTED = 100;

  /** Closer than this, or than a tenth of a stride, a lever is at home. */
  private static final double NEAR_MW = 0.05;

  /** A deadband may keep a unit this far from a set-point. */
  private static final double DELIVERED_MW = 0.5;

  private final SetPointTracking followers;
  private final boolean restoresAll;
  private final long cycleMs;
  @Stored private final SortedMap<Integer, Double> before = new TreeMap<>();
  @Stored private long correctedMs;

  Homes(Settings settings, SetPointTracking followers) {
    this.followers = followers;
    restoresAll = settings.text(Setting.RESTORE).equals("true");
    cycleMs = settings.millis(Setting.CYCLE_S);
  }

  public boolean isActive() {
    return !before.isEmpty();
  }

  /** Notes a command that takes levers away, with all levers as they stand before it. */
  void leave(List<Lever> levers, long nowMs) {
    levers.stream()
        .filter(this::returns)
        .forEach(lever -> before.putIfAbsent(lever.id(), lever.position().value()));
    correctedMs = isActive() ? nowMs : 0;
  }

  private boolean returns(Lever lever) {
    return restoresAll || lever.rank() == Lever.Rank.STORE;
  }

  private double home(Lever lever) {
    Lever.Position at = lever.position();
    return !isActive() || !returns(lever)
        ? at.value()
        : Double.isNaN(at.schedule()) ? before.getOrDefault(lever.id(), at.value()) : at.schedule();
  }

  /** The move that would take a lever home; 0 if it is as good as there. */
  public double wayHome(Lever lever) {
    return wayHome(lever, Math.min(NEAR_MW, lever.travel().scale() / 10));
  }

  /**
   * The same, but 0 only if meter and unit cannot tell. What many units are each too little off to
   * be named can add up to keep one other from home.
   */
  public double exactWayHome(Lever lever) {
    return wayHome(lever, 1e-3 * Math.min(1, lever.travel().scale()));
  }

  private double wayHome(Lever lever, double near) {
    Lever.Position at = lever.position();
    double way = home(lever) - followers.destination(lever);
    double size =
        lever.isStepped() ? Math.abs(way) : Math.min(Math.abs(way), lever.travel().room(way));
    return size > near + 3 * at.sigma() + at.deadband() && !isDelivered(lever)
        ? Math.copySign(size, way)
        : 0;
  }

  /** Whether a lever that trails has been sent home, and has come as near as such levers do. */
  private boolean isDelivered(Lever lever) {
    Lever.Position at = lever.position();
    double reach = Math.min(DELIVERED_MW, lever.travel().scale()) + 3 * at.sigma();
    return Math.abs(followers.setPoint(lever) - home(lever))
            <= (lever.rank() == Lever.Rank.ORDINARY ? reach : NEAR_MW)
        && Math.abs(at.value() - home(lever)) <= reach;
  }

  /** Whether load is shed, or a battery is in use. */
  public boolean isPressing(List<Lever> levers) {
    return levers.stream()
        .anyMatch(lever -> lever.rank().compareTo(Lever.Rank.STORE) >= 0 && wayHome(lever) != 0);
  }

  public boolean mayReturn(long nowMs) {
    return isActive() && Math.abs(nowMs - correctedMs) > Track.SETTLING_CYCLES * cycleMs;
  }

  /**
   * Notes a cycle of returning. What is left when nothing holds the levers back is the load's and
   * the losses' doing, and no longer the controller's.
   *
   * @param held whether a limit kept them from going further
   */
  void returned(List<Lever> levers, boolean moved, boolean held) {

    // From here on, where they go is AGC's doing.
    levers.stream().filter(this::isDelivered).forEach(lever -> before.remove(lever.id()));
    boolean owed =
        levers.stream()
            .anyMatch(
                lever ->
                    wayHome(lever) != 0
                        && (held || !lever.isPower() || lever.rank() != Lever.Rank.ORDINARY));
    if (!(moved || owed) || !isActive()) {
      clear();
    }
  }

  /** All that are away from home, the furthest first. */
  public List<Lever> away(List<Lever> levers) {
    return levers.stream()
        .filter(lever -> wayHome(lever) != 0)
        .sorted(Comparator.comparingDouble(lever -> -Math.abs(wayHome(lever)) * lever.price()))
        .toList();
  }

  public List<Redispatch.Offset> describe(List<Lever> away) {
    return away.stream()
        .limit(MAX_LISTED)
        .map(
            lever -> {
              return new Redispatch.Offset(
                  lever.elements().get(0),
                  switch (lever.kind()) {
                    case ACTIVE_POWER -> Telemetry.Signal.P_MW;
                    case VOLTAGE -> Telemetry.Signal.V_TARGET_PU;
                    case DEVICE -> Telemetry.Signal.POSITION;
                  },
                  lever.position().value(),
                  home(lever));
            })
        .toList();
  }

  void clear() {
    before.clear();
    correctedMs = 0;
  }
}
