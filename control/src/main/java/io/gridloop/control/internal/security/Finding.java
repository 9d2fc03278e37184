package io.gridloop.control.internal.security;

import io.gridloop.control.Cycle;
import io.gridloop.control.Security;
import io.gridloop.control.Security.Breach;
import io.gridloop.control.Security.Cure;
import io.gridloop.control.Security.Threat;
import io.gridloop.control.internal.state.StateReader;
import io.gridloop.control.internal.state.StateWriter;
import io.gridloop.grid.Contingency;
import java.util.Arrays;
import java.util.List;

/**
 * What is remembered of an outage that is dangerous, or near it.
 *
 * @param plannedMs when its cure was planned; 0 if it has not been
 */
record Finding(
    long screenedMs,
    long plannedMs,
    boolean solved,
    double lostLoadMw,
    int breachCount,
    List<Breach> breaches,
    Cure cure,
    List<Exposure> exposures) {

  Threat threat(Contingency outage, long nowMs, boolean outdated) {
    return new Threat(
        outage,
        Math.max(0, nowMs - screenedMs) / 1000.0,
        outdated,
        solved,
        lostLoadMw,
        breachCount,
        breaches,
        cure);
  }

  void write(StateWriter out) {
    out.putLong(screenedMs)
        .putLong(plannedMs)
        .putBoolean(solved)
        .putEach(lostLoadMw)
        .putInt(breachCount);
    out.putAll(
        breaches,
        breach ->
            out.putString(breach.element())
                .putString(breach.kind().name())
                .putEach(breach.value(), breach.before()));
    out.putString(cure.remedy().name())
        .putDoubles(cure.clearS().stream().toArray())
        .putEach(cure.permittedS())
        .putAll(cure.levers(), out::putString);
    out.putAll(exposures, exposure -> exposure.write(out));
  }

  static Finding read(StateReader in) {
    return new Finding(
        in.getLong(),
        in.getLong(),
        in.getBoolean(),
        in.getDouble(),
        in.getInt(),
        in.getAll(
            () ->
                new Breach(
                    in.getString(),
                    Cycle.Violation.Kind.valueOf(in.getString()),
                    in.getDouble(),
                    in.getDouble(),
                    true)),
        new Cure(
            Security.Remedy.valueOf(in.getString()),
            Arrays.stream(in.getDoubles()).findFirst(),
            in.getDouble(),
            in.getAll(in::getString)),
        in.getAll(() -> Exposure.read(in)));
  }
}
