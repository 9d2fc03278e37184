package io.gridloop.cli;

import io.gridloop.control.Settings;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.streams.Connection;
import io.gridloop.streams.ControllerApp;
import io.gridloop.streams.Metrics;
import io.gridloop.streams.Pace;
import io.gridloop.streams.StreamsRunner;
import io.gridloop.streams.TopicSetup;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A controller on Kafka for unpaced runs. It restarts only when the settings change. */
final class LockStepCluster implements AutoCloseable {
  private final Workplace workplace;
  private final Connection connection;
  private final Stop stop;
  private final int partitions;
  private Map<String, String> runningWith = Map.of();
  private @Nullable StreamsRunner controller;

  LockStepCluster(Workplace workplace, Connection connection, Stop stop) {
    this.workplace = workplace;
    this.connection = connection;
    this.stop = stop;
    partitions = TopicSetup.ensure(connection, 1).partitions();
  }

  LockStepLink link(String gridId, Settings settings) {
    if (controller == null || !runningWith.equals(settings.changes())) {
      close();
      runningWith = settings.changes();
      controller =
          ControllerApp.start(
              connection,
              new ControllerApp.Options(
                  settings,
                  Mode.CLOSED_LOOP,
                  Pace.LOCK_STEP,
                  partitions,
                  1,
                  workplace.folder("state")),
              new Metrics());
    }
    return new LockStepLink(connection, gridId, controller, stop);
  }

  @Override
  public void close() {
    if (controller != null) {
      controller.close();
      controller = null;
    }
  }
}
