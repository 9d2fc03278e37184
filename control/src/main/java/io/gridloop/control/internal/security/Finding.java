package io.gridloop.control.internal.security;

import io.gridloop.control.Security.Breach;
import io.gridloop.control.Security.Cure;
import io.gridloop.control.Security.Threat;
import io.gridloop.control.internal.sensitivity.OutageFactors;
import io.gridloop.grid.Contingency;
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
    List<OutageFactors> flows) {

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
}
