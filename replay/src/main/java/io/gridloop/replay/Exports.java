package io.gridloop.replay;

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
import java.util.List;
import java.util.Optional;

/** A historian's exports of one grid, read and sorted for a replay. */
public final class Exports implements AutoCloseable {
  private final Grid grid;
  private final ExportReader reader;
  private final ExportValues values;

  /** Throws {@link InputException} unless the files hold good values. */
  public Exports(
      List<TextFile> files, Grid grid, Optional<TagMap> tags, Dialect dialect, Terminal terminal) {
    this.grid = grid;
    reader = new ExportReader(grid, tags, dialect);
    try (Progress progress = new Progress(terminal, "reading values")) {
      values =
          reader.read(
              files,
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

  /** What was read, as the history of the grid with this id. */
  public ReplayLeader.Source source(String gridId, long cycleMs, boolean byException) {
    return (replay, watcher) -> {
      new FileHistory(replay, gridId, grid, cycleMs, byException)
          .feed(values, fed -> watcher.accept((double) fed / values.size()));
      return reader.remarks();
    };
  }

  @Override
  public void close() {
    reader.close();
  }
}
