package io.gridloop.control.internal.guard;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Cycle.Hold;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Branch;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says why a grid without an alarm cannot be called secure. */
public final class SecureLicence {
  /** What a value may be past its limit unseen, as a share of the rating or of half the band. */
  private static final double TOLERATED = 0.03;

  private static final double SIGMAS = 2;
  private static final int MAX_NAMED = 5;

  private SecureLicence() {}

  /** Empty if every story that fits the readings keeps the limits. */
  public static Optional<Hold> objection(Assessment assessment) {
    String contradicting =
        named(
            assessment.estimate().flags().stream()
                .filter(flag -> flag.kind() == Flag.Kind.CONTRADICTION)
                .map(Flag::element));
    if (!contradicting.isEmpty()) {
      return Optional.of(
          new Hold(
              Hold.Reason.CONTRADICTION,
              "the readings of "
                  + contradicting
                  + " do not fit their neighbours, and nothing tells which is wrong"));
    }
    Map<Boolean, List<Flag>> overruled =
        assessment.estimate().flags().stream()
            .filter(
                flag ->
                    flag.cause() == Flag.Cause.MISSED_SWITCHING
                        && assessment.estimate().grid().element(flag.element()) instanceof Branch)
            .collect(Collectors.groupingBy(flag -> flag.kind() == Flag.Kind.SUSPECTED_OPEN));
    if (overruled.size() == 2) {
      return Optional.of(
          new Hold(
              Hold.Reason.CONTRADICTION,
              "either the changelog is wrong both ways on "
                  + named(overruled.values().stream().flatMap(List::stream).map(Flag::element))
                  + ", or their tags are swapped"));
    }
    Frame frame = assessment.estimate().frame();

    String outdated =
        named(
            assessment.watched().stream()
                .filter(limit -> limit.currentMs() < frame.switchedMs())
                .map(WatchedLimit::element));
    if (!outdated.isEmpty()) {
      return Optional.of(
          new Hold(
              Hold.Reason.UNCONFIRMED, outdated + " has not been read since the last switching"));
    }
    String unsure =
        named(
            Stream.concat(
                    Limits.inStories(
                            assessment.estimate(), assessment.estimate().precision().stories())
                        .stream()
                        .filter(limit -> isBroken(limit, 0)),
                    assessment.watched().stream()
                        .filter(limit -> isBroken(limit, SIGMAS * limit.sigma(limit.value()))))
                .map(WatchedLimit::element));
    return unsure.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Hold(
                Hold.Reason.UNCONFIRMED, unsure + " may be past a limit, and no reading can tell"));
  }

  private static boolean isBroken(WatchedLimit limit, double error) {
    return limit.excess() + error > (Double.isFinite(limit.span()) ? TOLERATED * limit.span() : 0);
  }

  private static String named(Stream<String> elements) {
    return elements.distinct().limit(MAX_NAMED).collect(Collectors.joining(", "));
  }
}
