package io.gridloop.lab.chaos;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.LoggerFactory;

/**
 * A TCP relay on the loopback interface that can be cut: bytes then vanish, as on a broken link.
 */
final class TcpProxy implements AutoCloseable {
  private final ServerSocket listener;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile boolean cut;

  TcpProxy() {
    try {
      listener = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  int port() {
    return listener.getLocalPort();
  }

  /** Starts relaying to a port of this machine. */
  void plugInto(int port) {
    threads.execute(
        () -> {
          while (!listener.isClosed()) {
            try {
              Socket near = listener.accept();
              sockets.add(near);
              threads.execute(() -> connect(near, port));
            } catch (IOException closed) {
              return;
            }
          }
        });
  }

  private void connect(Socket near, int port) {
    try (near;
        Socket far = new Socket(InetAddress.getLoopbackAddress(), port)) {
      sockets.add(far);
      threads.execute(() -> relay(far, near));
      relay(near, far);
    } catch (IOException refused) {
      sockets.remove(near);
    }
  }

  private void relay(Socket from, Socket to) {
    byte[] buffer = new byte[1 << 16];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int count = from.getInputStream().read(buffer);
          count >= 0;
          count = from.getInputStream().read(buffer)) {
        if (!cut) {
          to.getOutputStream().write(buffer, 0, count);
        }
      }
    } catch (IOException closed) {
      LoggerFactory.getLogger(TcpProxy.class).debug("A relayed connection ended", closed);
    } finally {
      sockets.remove(from);
    }
  }

  void cut() {
    cut = true;
  }

  /** Connections that lost bytes are reset. */
  void mend() {
    for (Socket socket : List.copyOf(sockets)) {
      try {
        socket.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    cut = false;
  }

  @Override
  public void close() {
    try {
      listener.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    mend();
    threads.shutdown();
  }
}
