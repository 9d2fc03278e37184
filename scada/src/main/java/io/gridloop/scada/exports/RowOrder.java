package io.gridloop.scada.exports;

import io.gridloop.grid.InputException;
import io.gridloop.scada.TimeText;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells the two passes through a doubled autumn hour apart, by where the times of one file's rows
 * step back. Rows may go forward or backward in time, scan by scan or tag by tag.
 */
final class RowOrder {
  /** Within one scan, times may be this far out of order. */
  private static final long JITTER_MS = 60_000;

  private static final class Cursor {
    long lastMs;
    String doubtful = "";
    boolean enteredFromOutside;
    boolean backward;
    boolean steppedBack;
  }

  private final TimeText times;
  private final Map<Object, Cursor> bySeries = new HashMap<>();
  private final Cursor ofAll = new Cursor();
  private @Nullable Object lastSeries;
  private boolean interleaved;
  private boolean hasMetDoubt;

  RowOrder(TimeText times) {
    this.times = times;
  }

  /**
   * Chooses among a text's {@link TimeText#meanings}.
   *
   * @param series a tag, or the column of times that a wide row's values share
   * @throws InputException if the order does not tell
   */
  long next(Object series, String text, List<Instant> meanings) {
    boolean byRow = !(series instanceof Layout.Time);
    Cursor own = bySeries.computeIfAbsent(series, unused -> new Cursor());
    // A tag that seldom changes cannot tell by itself, but the rows around it can.
    interleaved |= byRow && !hasMetDoubt && own.lastMs != 0 && !series.equals(lastSeries);
    hasMetDoubt |= meanings.size() > 1;
    lastSeries = series;
    if (interleaved) {
      return advance(ofAll, text, meanings, JITTER_MS);
    }
    ofAll.lastMs = advance(own, text, meanings, -1);
    return ofAll.lastMs;
  }

  private long advance(Cursor cursor, String text, List<Instant> meanings, long slackMs) {
    long earlyMs = meanings.get(0).toEpochMilli();
    if (meanings.size() == 1) {
      requireSettled(cursor, false);
      cursor.doubtful = "";
      cursor.lastMs = earlyMs;
      return earlyMs;
    }
    long lateMs = meanings.get(1).toEpochMilli();
    if (cursor.doubtful.isEmpty()) {
      cursor.enteredFromOutside = cursor.lastMs != 0;
      cursor.backward = cursor.lastMs > lateMs;
      cursor.steppedBack = false;
      cursor.lastMs = cursor.backward ? Long.MAX_VALUE : 0;
      cursor.doubtful = text;
    }
    for (int pass = cursor.steppedBack ? 1 : 0; pass < 2; pass++) {
      long timeMs = (pass == 0) != cursor.backward ? earlyMs : lateMs;
      if ((cursor.backward ? timeMs - cursor.lastMs : cursor.lastMs - timeMs) <= slackMs) {
        cursor.steppedBack = pass == 1;
        cursor.lastMs = timeMs;
        return timeMs;
      }
    }
    throw inDoubt(text);
  }

  /** Call at the end of the file. */
  void finish() {
    requireSettled(ofAll, true);
    bySeries.values().forEach(cursor -> requireSettled(cursor, true));
  }

  private void requireSettled(Cursor cursor, boolean atEnd) {
    if (!cursor.doubtful.isEmpty()
        && !cursor.steppedBack
        && !(atEnd && cursor.enteredFromOutside)) {
      throw inDoubt(cursor.doubtful);
    }
  }

  private InputException inDoubt(String text) {
    return times.daylightSaving(text, "is not placed by the order of the rows, and occurs twice");
  }
}
