package io.gridloop.streams.records;

import io.gridloop.control.Security;
import io.gridloop.schemas.avro.Breach;
import io.gridloop.schemas.avro.Remedy;
import io.gridloop.schemas.avro.SecurityReport;
import io.gridloop.schemas.avro.Threat;
import io.gridloop.schemas.avro.ViolationKind;
import java.util.List;

/** Maps what the next outages would do to its part of a decision record. */
public final class SecurityRecords {
  private static final int MAX_THREATS = 50;

  private SecurityRecords() {}

  static SecurityReport report(Security security, RecordRoom room) {
    List<Security.Threat> worst = security.threats().stream().limit(MAX_THREATS).toList();
    return new SecurityReport(
        security.listed(),
        security.screened(),
        security.ageS(),
        security.threatCount(),
        room.first(worst, Security.Threat::toString).stream()
            .map(SecurityRecords::threat)
            .toList());
  }

  public static Threat threat(Security.Threat threat) {
    Security.Cure cure = threat.cure();
    return new Threat(
        threat.outage().id(),
        threat.outage().elements(),
        threat.ageS(),
        threat.outdated(),
        threat.solved(),
        threat.lostLoadMw(),
        threat.breachCount(),
        threat.breaches().stream()
            .map(
                breach ->
                    new Breach(
                        breach.element(),
                        ViolationKind.valueOf(breach.kind().name()),
                        breach.value(),
                        breach.before()))
            .toList(),
        Remedy.valueOf(cure.remedy().name()),
        cure.clearS().isPresent() ? Double.valueOf(cure.clearS().getAsDouble()) : null,
        cure.permittedS(),
        cure.levers());
  }
}
