package io.gridloop.replay;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.job.Progress;
import io.gridloop.job.Terminal;
import io.gridloop.scada.HistorianFile;
import io.gridloop.scada.SortedRows;
import io.gridloop.scada.TagMap;
import io.gridloop.scada.TimeText;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A historian's exports of one grid, read and sorted for a replay. */
public final class Exports implements AutoCloseable {
  private final Grid grid;
  private final SortedRows rows = new SortedRows();
  private final HistorianFile historian;

  public Exports(Grid grid, Optional<TagMap> tags, TimeText times) {
    this.grid = grid;
    try {
      historian = new HistorianFile(grid, tags, times, rows);
    } catch (RuntimeException e) {
      rows.close();
      throw e;
    }
  }

  /** Throws if the files hold no value. */
  public void read(List<Path> files, Terminal terminal) {
    try (Progress progress = new Progress(terminal, "reading values")) {
      for (Path file : files) {
        historian.read(
            file,
            () -> {
              progress.count(rows.size());
              terminal.stop().check();
            });
      }
    }
    if (rows.size() == 0) {
      throw new InputException(
          files.get(0)
              + ": there are no values to replay. "
              + String.join(" ", historian.remarks()));
    }
  }

  /** What was read, as the history of the grid with this id. */
  public ReplayLeader.Source source(String gridId, long cycleMs, boolean byException) {
    return (replay, watcher) -> {
      new FileHistory(replay, gridId, grid, cycleMs, byException)
          .feed(rows, historian, fed -> watcher.accept((double) fed / rows.size()));
      return historian.remarks();
    };
  }

  @Override
  public void close() {
    rows.close();
  }
}
