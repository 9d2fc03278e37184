package io.gridloop.lab.bench;

import io.gridloop.streams.ControllerApp;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.Pulse;
import io.gridloop.streams.client.StreamsRunner;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The benchmarks' yardstick: it copies bytes from one topic to another, with the controller's
 * guarantees.
 */
public final class PassThrough {
  private PassThrough() {}

  /**
   * Copies input topics to the command topic, so it must have a deployment of its own.
   *
   * @param inputs several are merged in time order, as the controller's are
   * @param commitEach whether to commit after each record, as the controller does after a command
   */
  public static StreamsRunner start(
      Connection scratch, List<String> inputs, Path stateFolder, boolean commitEach) {
    Topology topology =
        new Topology()
            .addSource("in", inputs.toArray(String[]::new))
            .addProcessor(
                "copy",
                () ->
                    new ContextualProcessor<byte[], byte[], byte[], byte[]>() {
                      @Override
                      public void process(Record<byte[], byte[]> record) {
                        context().forward(record);
                        if (commitEach) {
                          context().commit();
                        }
                      }
                    },
                "in")
            .addSink("out", scratch.topics().commands(), "copy");
    return new StreamsRunner(
        scratch,
        topology,
        ControllerApp.applicationId(scratch.topics()),
        stateFolder,
        Map.of(),
        new Pulse());
  }
}
