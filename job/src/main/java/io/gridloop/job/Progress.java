package io.gridloop.job;

import static io.gridloop.job.Text.format;

import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * A progress bar on standard error. In a log or a pipe, it is a line every ten seconds.
 * Thread-safe.
 */
public final class Progress implements AutoCloseable {
  private static final int WIDTH = 30;

  private final Terminal terminal;
  private final String label;
  private final long periodNs;
  private long shownAtNs = System.nanoTime();
  private boolean shown;

  public Progress(Terminal terminal, String label) {
    this.terminal = terminal;
    this.label = Text.printable(label);
    periodNs = TimeUnit.MILLISECONDS.toNanos(terminal.interactive() ? 100 : 10_000);
  }

  public void show(long done, long total) {
    int filled = (int) (WIDTH * Math.min(done, total) / Math.max(1, total));
    print(
        () ->
            format(
                "%s [%s%s] %d/%d",
                label, "#".repeat(filled), ".".repeat(WIDTH - filled), done, total));
  }

  /** For work of unknown length. */
  public void count(long done) {
    print(() -> label + ": " + done);
  }

  private synchronized void print(Supplier<String> line) {
    if (System.nanoTime() - shownAtNs >= periodNs) {
      shownAtNs = System.nanoTime();
      shown = true;
      terminal
          .err()
          .print(
              terminal.interactive()
                  ? "\r" + line.get() + "\u001b[K"
                  : line.get() + System.lineSeparator());
      terminal.err().flush();
    }
  }

  @Override
  public synchronized void close() {
    if (shown && terminal.interactive()) {
      terminal.err().print("\r\u001b[K");
      terminal.err().flush();
    }
  }
}
