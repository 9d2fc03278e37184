package io.gridloop.streams.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.job.WebServer;
import io.gridloop.streams.client.ClusterException;
import io.gridloop.streams.client.StreamsRunner;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Serves {@code /metrics}, {@code /health/live} and {@code /health/ready}. */
public final class StatusServer implements AutoCloseable {
  private final WebServer server;
  private final Map<String, Supplier<String>> pages = new ConcurrentHashMap<>();
  private volatile BooleanSupplier live = () -> true;
  private volatile BooleanSupplier ready = () -> false;

  /** It is live, and not ready, until it is given an application to {@link #watch}. */
  public StatusServer(String host, int port, Metrics metrics) {
    try {
      server = new WebServer(host, port);
    } catch (IOException | IllegalArgumentException e) {
      throw new ClusterException(
          "cannot listen on " + host + ":" + port + ": " + e.getMessage(), e);
    }
    pages.put("/metrics", metrics::scrape);
    server.serve(
        exchange -> {
          try (exchange) {
            Answer answer =
                exchange.getRequestMethod().equals("GET")
                    ? answer(exchange.getRequestURI().getPath())
                    : new Answer(405, "GET only\n");
            byte[] body = answer.text().getBytes(UTF_8);
            exchange
                .getResponseHeaders()
                .set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
            exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
            exchange.sendResponseHeaders(answer.status(), body.length);
            exchange.getResponseBody().write(body);
          }
        });
  }

  private record Answer(int status, String text) {}

  private Answer answer(String path) {

    Supplier<String> page = pages.get(path);
    return switch (path) {
      case "/health/live" ->
          live.getAsBoolean() ? new Answer(200, "live\n") : new Answer(503, "stopped or stalled\n");
      case "/health/ready" ->
          ready.getAsBoolean() ? new Answer(200, "ready\n") : new Answer(503, "not ready\n");
      default -> page == null ? new Answer(404, "not found\n") : new Answer(200, page.get());
    };
  }

  public void watch(StreamsRunner application) {
    watch(() -> application.isAlive() && !application.isStalled(), application::isReady);
  }

  public void watch(BooleanSupplier isLive, BooleanSupplier isReady) {
    live = isLive;
    ready = isReady;
  }

  /** Adds a page of plain text. */
  public void serve(String path, Supplier<String> page) {
    pages.put(path, page);
  }

  public int port() {
    return server.address().getPort();
  }

  @Override
  public void close() {
    server.close();
  }
}
