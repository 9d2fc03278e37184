package io.gridloop.job;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * The JDK's HTTP server, with bounds. A request holds a thread from its first byte to the end of
 * its answer, so one that takes too long is cut off, and so is the oldest when there are too many.
 */
public final class WebServer implements AutoCloseable {
  static final int MAX_REQUESTS = 64;
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  static {
    // The JDK reads these once, for all its servers. It closes silent connections after 30 s.
    System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "1000");
    // Small answers would otherwise wait 40 ms for an acknowledgement.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
  }

  private final HttpServer server;
  private final Duration patience;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Deque<Future<?>> requests = new ArrayDeque<>();

  /**
   * It listens at once, and answers once it is told to {@link #serve}. A port of 0 means any free
   * one.
   */
  public WebServer(String host, int port) throws IOException {
    this(host, port, PATIENCE);
  }

  WebServer(String host, int port, Duration patience) throws IOException {
    this.patience = patience;
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByName(host), port), 2 * MAX_REQUESTS);
    server.setExecutor(this::run);
  }

  public void serve(HttpHandler handler) {
    server.createContext("/", handler);
    server.start();
  }

  /** An interrupt closes the connection that its thread is waiting on. */
  private synchronized void run(Runnable exchange) {
    requests.removeIf(Future::isDone);
    if (requests.size() == MAX_REQUESTS) {
      requests.removeFirst().cancel(true);
    }
    Future<?> request = threads.submit(exchange);
    requests.add(request);
    CompletableFuture.delayedExecutor(patience.toMillis(), TimeUnit.MILLISECONDS, Runnable::run)
        .execute(() -> request.cancel(true));
  }

  public InetSocketAddress address() {
    return server.getAddress();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
