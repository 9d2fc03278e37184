package io.gridloop.cli;

import static io.gridloop.console.Words.format;

import io.gridloop.console.Words;
import java.util.concurrent.TimeUnit;

/**
 * A progress bar on standard error. In a log or a pipe, it is a line every ten seconds.
 * Thread-safe.
 */
final class Progress implements AutoCloseable {
  private static final int WIDTH = 30;

  private final Session session;
  private final String label;
  private final long periodNs;
  private long shownAtNs = System.nanoTime();
  private boolean shown;

  Progress(Session session, String label) {
    this.session = session;
    this.label = Words.printable(label);
    periodNs = TimeUnit.MILLISECONDS.toNanos(session.interactive() ? 100 : 10_000);
  }

  synchronized void show(long done, long total) {
    if (System.nanoTime() - shownAtNs < periodNs) {
      return;
    }
    shownAtNs = System.nanoTime();
    shown = true;
    int filled = (int) (WIDTH * Math.min(done, total) / Math.max(1, total));
    String bar =
        format(
            "%s [%s%s] %d/%d", label, "#".repeat(filled), ".".repeat(WIDTH - filled), done, total);
    session
        .err()
        .print(session.interactive() ? "\r" + bar + "\u001b[K" : bar + System.lineSeparator());
    session.err().flush();
  }

  @Override
  public synchronized void close() {
    if (shown && session.interactive()) {
      session.err().print("\r\u001b[K");
      session.err().flush();
    }
  }
}
