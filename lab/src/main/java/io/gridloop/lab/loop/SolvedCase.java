package io.gridloop.lab.loop;

import io.gridloop.control.Security;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.job.Failure;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import io.gridloop.streams.store.GridSession;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A controller that is given exact scans of a case's own solution. Holds native memory. */
public final class SolvedCase implements AutoCloseable {
  private final GridSession session;
  private final long cycleMs;
  private final List<Measurement> scan = new ArrayList<>();
  private Instant time = Instant.EPOCH;

  /** Throws {@link Failure} if the case has no solution. */
  public SolvedCase(Grid grid, boolean reactiveLimits, Settings settings) {
    session = new GridSession(settings);
    cycleMs = settings.millis(Setting.CYCLE_S);
    Result result =
        Runs.unpaced(
                Scenario.of("case", grid, 0)
                    .withPhysics(new Scenario.Physics(reactiveLimits, 3, Optional.empty(), 0)),
                Settings.DEFAULTS)
            .run(
                (now, changes, measurements) -> {
                  changes.forEach(change -> session.accept(change, now.toEpochMilli()));
                  measurements.forEach(record -> scan.add(withStatus(record, grid)));
                  time = now;
                  return Link.NONE.exchange(now, changes, measurements);
                },
                Simulation.Observer.NONE);
    if (result.outcome() == Result.Outcome.COLLAPSED) {
      session.close();
      throw new Failure("the case has no solution before any outage: " + result.cause());
    }
  }

  /** See {@link GridController#screen}. */
  public void screen(boolean withCures, Consumer<Security.Threat> action) {
    for (Measurement record : scan) {
      record.getReadings().forEach(reading -> reading.put("time", time));
      session.accept(record, time.toEpochMilli());
    }
    session.controller().finish();
    if (!session.controller().screen(withCures, action)) {
      throw new Failure("nothing of the case is metered, so there is nothing to screen");
    }
    session.controller().skipCycles();
    time = time.plusMillis(cycleMs);
  }

  @Override
  public void close() {
    session.close();
  }

  /** A closed tie may carry exactly nothing, and would then be taken for open. */
  private static Measurement withStatus(Measurement record, Grid grid) {
    return Measurement.newBuilder(record)
        .setReadings(
            Stream.concat(
                    record.getReadings().stream(),
                    record.getReadings().stream()
                        .filter(
                            reading ->
                                reading.getQuantity() == Quantity.P_FROM_MW
                                    && grid.element(reading.getElement()).inService())
                        .map(
                            reading ->
                                Reading.newBuilder(reading)
                                    .setQuantity(Quantity.IN_SERVICE)
                                    .setValue(1)
                                    .build()))
                .toList())
        .build();
  }
}
