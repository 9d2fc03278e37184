package io.gridloop.control;

import java.util.List;
import java.util.Locale;

/** The parts of a cycle that rest on what the controller remembers, as one line. */
final class Remembered {
  private Remembered() {}

  static String in(Cycle cycle) {
    return List.of(
            cycle.sequence(),
            cycle.window(),
            cycle.verdict().state(),
            cycle.verdict().violations().stream()
                .map(violation -> violation.element() + " " + violation.permittedS())
                .limit(3)
                .toList(),
            cycle.data().unresponsiveUnits(),
            cycle.data().flags().stream().map(flag -> flag.element() + " " + flag.cause()).toList(),
            cycle.data().supply(),
            cycle.redispatch().offSchedule().stream()
                .map(away -> String.format(Locale.ROOT, "%s %.3f", away.element(), away.schedule()))
                .sorted()
                .toList(),
            cycle.security().stream()
                .flatMap(security -> security.threats().stream())
                .map(threat -> threat.outage().id() + " " + threat.cure().remedy())
                .sorted()
                .toList())
        .toString();
  }
}
