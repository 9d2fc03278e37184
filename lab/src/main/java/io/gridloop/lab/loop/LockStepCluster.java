package io.gridloop.lab.loop;

import io.gridloop.control.Settings;
import io.gridloop.job.Stop;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.streams.ControllerApp;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.StreamsRunner;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.monitoring.Metrics;
import io.gridloop.streams.processing.Pace;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A controller on Kafka for unpaced runs. It restarts only when the settings change. */
public final class LockStepCluster implements AutoCloseable {
  private final ScratchCluster scratchCluster;
  private final Connection connection;
  private final Stop stop;
  private final int partitions;
  private Map<String, String> runningWith = Map.of();
  private @Nullable StreamsRunner controller;

  public LockStepCluster(ScratchCluster scratchCluster, Connection connection, Stop stop) {
    this.scratchCluster = scratchCluster;
    this.connection = connection;
    this.stop = stop;
    partitions = TopicSetup.ensure(connection, 1).partitions();
  }

  public LockStepLink link(String gridId, Settings settings) {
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
                  scratchCluster.folder("state")),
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
