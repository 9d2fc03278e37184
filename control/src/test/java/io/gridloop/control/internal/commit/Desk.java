package io.gridloop.control.internal.commit;

import io.gridloop.control.Cycle;
import io.gridloop.control.FourBus;
import io.gridloop.control.Rig;
import io.gridloop.control.Settings;
import io.gridloop.control.Stages;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.levers.Lever;
import io.gridloop.control.internal.levers.Shift;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.planning.Plan;
import io.gridloop.control.internal.sensitivity.Step;
import io.gridloop.grid.Grid;
import java.util.List;

/**
 * {@link Commitments} over the levers of a grid, a cycle at a time, with readings that the test
 * sets.
 */
public final class Desk implements AutoCloseable {
  public final Stages stages;
  public final Commitments commitments;
  public Assessment assessment;
  public List<Lever> levers;
  Step onItsWay;
  private int second = -4;

  public Desk(Grid grid, Settings settings) {
    stages = new Stages(grid, settings);
    commitments = new Commitments(settings);
    next(grid, 0);
  }

  /**
   * Ends the last cycle, if there was one, and begins the next. Returns the withdrawals of the
   * last.
   */
  public List<Cycle.Move> next(Grid truth, double position) {
    return next(FourBus.scan(truth, position, second + 4));
  }

  List<Cycle.Move> next(List<Telemetry.Sample> scan) {
    List<Cycle.Move> withdrawals =
        second < 0 ? List.of() : commitments.withdrawals(assessment.estimate(), false);
    second += 4;
    assessment = stages.assessment(scan);
    levers = stages.levers(assessment);
    commitments.begin(assessment.estimate(), Cycle.Delivery.CLOSED_LOOP);
    onItsWay = commitments.observe(() -> levers, nowMs());
    return withdrawals;
  }

  public int second() {
    return second;
  }

  long nowMs() {
    return Rig.ms(second);
  }

  /** Commits a correction that moves one lever, and returns that move as it is sent. */
  public Shift send(String element, double change) {
    Plan plan =
        new Plan(
            assessment,
            List.of(new Shift(Stages.lever(levers, element), change, 0)),
            Plan.Outlook.NONE);
    return commit(plan).shifts().get(0);
  }

  /** Sends a plan as it is, with its leads. */
  public Plan commit(Plan plan) {
    return commitments.commit(commitments.led(plan), List.of(), false, levers);
  }

  /**
   * How far a lever may now be asked to go in one cycle of a correction; 0 if it is planned around.
   */
  double reach(String element, double direction) {
    return commitments.usable(levers, nowMs(), true).stream()
        .filter(
            lever -> lever.elements().contains(element) && lever.kind() != Cycle.Move.Kind.VOLTAGE)
        .mapToDouble(lever -> lever.travel().reach(direction, 1))
        .sum();
  }

  /**
   * The grid with more MW from one of its two controlled units, and as many fewer from the other.
   */
  public static Grid traded(Grid grid, double moreFromGen2) {
    return grid.with(
        List.of(
            grid.generators().get(1).withOutputMw(100 + moreFromGen2),
            grid.generators().get(2).withOutputMw(100 - moreFromGen2)));
  }

  @Override
  public void close() {
    stages.close();
  }
}
