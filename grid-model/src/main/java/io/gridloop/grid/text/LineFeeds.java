package io.gridloop.grid.text;

import java.io.IOException;
import java.io.Reader;

/** Turns CR LF and CR into LF, since files that were joined or edited mix their line ends. */
final class LineFeeds extends Reader {
  private final Reader in;
  private boolean afterReturn;

  LineFeeds(Reader in) {
    this.in = in;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int end = offset;
    while (end == offset && length > 0) {
      int count = in.read(buffer, offset, length);
      if (count < 0) {
        return -1;
      }
      for (int i = offset; i < offset + count; i++) {
        char next = buffer[i];
        if (next != '\n' || !afterReturn) {
          buffer[end++] = next == '\r' ? '\n' : next;
        }
        afterReturn = next == '\r';
      }
    }
    return end - offset;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
