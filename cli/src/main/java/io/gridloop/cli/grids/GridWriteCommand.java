package io.gridloop.cli.grids;

import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.grid.InputException;
import io.gridloop.job.Terminal;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.records.Publisher;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that writes records for one grid. */
abstract class GridWriteCommand implements Runnable {
  final Terminal terminal;

  @Option(
      names = "--grid",
      paramLabel = "ID",
      description = "Default: the only grid, or for publish the case's name.")
  @Nullable String gridId;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "When it takes effect, on the grid's clock. Default: now.")
  Instant time = Instant.now();

  @Mixin ClusterOptions cluster;

  GridWriteCommand(Terminal terminal) {
    this.terminal = terminal;
    cluster = new ClusterOptions(terminal);
  }

  void send(Connection connection, String id, List<? extends SpecificRecord> records) {
    Publisher.checkGridId(id);
    int year = time.atOffset(ZoneOffset.UTC).getYear();
    if (year < 1990 || year >= 2090) {
      throw new InputException("--at must be between 1990 and 2090");
    }
    try (Publisher publisher = new Publisher(connection)) {
      records.forEach(record -> publisher.send(id, record));
      publisher.flush();
    }
  }
}
