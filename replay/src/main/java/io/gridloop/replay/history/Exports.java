package io.gridloop.replay.history;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.text.TextFile;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import io.gridloop.scada.Dialect;
import io.gridloop.scada.TagMap;
import io.gridloop.scada.exports.ExportReader;
import io.gridloop.scada.exports.ExportValues;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicSetup;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.config.TopicConfig;

/** A historian's exports of one grid, read and sorted for a replay. */
public final class Exports implements AutoCloseable {
  private final Grid grid;
  private final ExportReader reader;
  private final ExportValues values;

  /** Throws {@link InputException} unless the files hold good values. */
  public Exports(
      List<TextFile> files,
      Grid grid,
      Optional<TagMap> tags,
      Dialect dialect,
      int threads,
      Terminal terminal) {
    this.grid = grid;
    reader = new ExportReader(grid, tags, dialect);
    try (Progress progress = new Progress(terminal, "reading values")) {
      values =
          reader.read(
              files,
              threads,
              count -> {
                progress.count(count);
                terminal.stop().check();
              });
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  /** What to do about values that come less often than cycles, if they do. */
  public Optional<String> slowSampling(Settings settings) {
    long stepMs = values.usualStepMs().orElse(0);
    if (stepMs < 1.5 * settings.millis(Setting.CYCLE_S)) {
      return Optional.empty();
    }
    long stepS = Math.round(stepMs / 1000.0);
    return Optional.of(
        "the values come every "
            + stepS
            + " s, but cycle_s is "
            + settings.millis(Setting.CYCLE_S) / 1000.0
            + ", so most cycles have no data; replay with --set cycle_s="
            + stepS
            + " --set max_age_s="
            + 3 * stepS
            + ", or with --by-exception if they are changes only");
  }

  /** Puts what was read on a job's own topics, as the history of the grid with this id. */
  public Extent upload(
      Connection job, String gridId, long cycleMs, boolean byException, Terminal terminal) {
    Map<String, String> kept =
        Map.of(
            TopicConfig.RETENTION_MS_CONFIG,
            "-1",
            TopicConfig.RETENTION_BYTES_CONFIG,
            "-1",
            TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG,
            "CreateTime");
    TopicSetup.ensureTopics(
        job, List.of(job.topics().topology(), job.topics().measurements()), 1, kept);
    try (FileHistory history = new FileHistory(job, gridId, grid, cycleMs, byException);
        Progress progress = new Progress(terminal, "loading values")) {
      history.write(
          values,
          fed -> {
            progress.show(fed, values.size());
            terminal.stop().check();
          });
    }
    return Extent.of(job, Instant.EPOCH, Instant.now(), Duration.ZERO);
  }

  /** What was not used, in words. Complete after the upload. */
  public List<String> remarks() {
    return reader.remarks();
  }

  @Override
  public void close() {
    reader.close();
  }
}
