package io.gridloop.cli;

import static io.gridloop.console.Words.format;

import io.gridloop.console.Words;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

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

  void show(long done, long total) {
    int filled = (int) (WIDTH * Math.min(done, total) / Math.max(1, total));
    print(
        () ->
            format(
                "%s [%s%s] %d/%d",
                label, "#".repeat(filled), ".".repeat(WIDTH - filled), done, total));
  }

  /** For work of unknown length. */
  void count(long done) {
    print(() -> label + ": " + done);
  }

  private synchronized void print(Supplier<String> line) {
    if (System.nanoTime() - shownAtNs >= periodNs) {
      shownAtNs = System.nanoTime();
      shown = true;
      session
          .err()
          .print(
              session.interactive()
                  ? "\r" + line.get() + "\u001b[K"
                  : line.get() + System.lineSeparator());
      session.err().flush();
    }
  }

  @Override
  public synchronized void close() {
    if (shown && session.interactive()) {
      session.err().print("\r\u001b[K");
      session.err().flush();
    }
  }
}
