package io.gridloop.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import io.gridloop.job.WebServer;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Serves the console. It is read-only, unless it is given the demo's controls. */
public final class ConsoleServer implements AutoCloseable {
  private static final int MAX_BODY_BYTES = 4096;
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self';"
          + " img-src data:; frame-ancestors 'none'";
  private static final Map<String, String> MEDIA_TYPES =
      Map.of("html", "text/html", "css", "text/css", "js", "text/javascript");

  private record Answer(int status, String mediaType, String body) {
    static Answer json(JsonNode body) {
      return new Answer(200, "application/json", body.toString());
    }

    static Answer refusal(int status, String reason) {
      return new Answer(status, "application/json", Json.object().put("error", reason).toString());
    }
  }

  private static final Answer NOT_FOUND = Answer.refusal(404, "not found");

  private final Board board;
  private final Optional<DemoControls> demo;
  private final WebServer server;

  /** Starts serving. A port of 0 means any free one. */
  public ConsoleServer(String host, int port, Board board, Optional<DemoControls> demo)
      throws IOException {
    this.board = board;
    this.demo = demo;
    server = new WebServer(host, port);
    server.serve(this::serve);
  }

  public int port() {
    return server.address().getPort();
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      Answer answer = answer(exchange);
      byte[] body = answer.body().getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", answer.mediaType() + "; charset=utf-8");
      exchange.getResponseHeaders().set("Content-Security-Policy", POLICY);
      exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
      exchange.getResponseHeaders().set("Cache-Control", "no-store");
      boolean head = exchange.getRequestMethod().equals("HEAD");
      exchange.sendResponseHeaders(answer.status(), head ? -1 : body.length);
      if (!head) {
        exchange.getResponseBody().write(body);
      }
    }
  }

  private Answer answer(HttpExchange exchange) throws IOException {
    String host = Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Host"), "");
    // Another site's name that resolves to loopback would otherwise count as the same origin.
    if (server.address().getAddress().isLoopbackAddress()
        && !host.matches("(localhost|127(\\.\\d+){3}|\\[::1])(:\\d+)?")) {
      return Answer.refusal(403, "this console answers to localhost only");
    }
    String path = exchange.getRequestURI().getPath();
    if (path.startsWith("/demo/")) {
      return demo.isEmpty() ? NOT_FOUND : control(exchange, host, demo.get());
    }
    if (!exchange.getRequestMethod().matches("GET|HEAD")) {
      return Answer.refusal(405, "the console is read-only");
    }
    String gridId =
        Objects.requireNonNullElse(exchange.getRequestURI().getQuery(), "")
            .replaceFirst("^grid=", "");
    return switch (path) {
      case "/api/grids" -> {
        ObjectNode overview = board.overview();
        demo.ifPresent(controls -> overview.putObject("demo").put("drop", controls.dropShare()));
        yield Answer.json(overview);
      }
      case "/api/model" -> board.model(gridId).map(Answer::json).orElse(NOT_FOUND);
      case "/api/state" -> board.state(gridId).map(Answer::json).orElse(NOT_FOUND);
      default -> asset(path.equals("/") ? "index.html" : path.substring(1));
    };
  }

  private static Answer asset(String name) {
    return Assets.find(name)
        .map(
            text ->
                new Answer(
                    200,
                    MEDIA_TYPES.getOrDefault(name.substring(name.indexOf('.') + 1), "text/plain"),
                    text))
        .orElse(NOT_FOUND);
  }

  /** A browser sends JSON to another origin only after a preflight, which is never granted. */
  private static Answer control(HttpExchange exchange, String host, DemoControls controls)
      throws IOException {
    String origin = exchange.getRequestHeaders().getFirst("Origin");
    if (origin != null && !origin.equals("http://" + host)) {
      return Answer.refusal(403, "requests from other origins are refused");
    }
    if (!exchange.getRequestMethod().equals("POST")
        || !String.valueOf(exchange.getRequestHeaders().getFirst("Content-Type"))
            .startsWith("application/json")) {
      return Answer.refusal(400, "expected a POST of application/json");
    }
    byte[] bytes = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
    if (bytes.length > MAX_BODY_BYTES) {
      return Answer.refusal(413, "the request is larger than " + MAX_BODY_BYTES + " bytes");
    }
    JsonNode body;
    try {
      body = Json.MAPPER.readTree(bytes);
    } catch (JacksonException e) {
      return Answer.refusal(400, "the request is not JSON");
    }
    return switch (exchange.getRequestURI().getPath()) {
      case "/demo/switch" ->
          !body.path("element").isTextual() || !body.path("inService").isBoolean()
              ? Answer.refusal(400, "expected element and inService")
              : Answer.json(
                  Json.object()
                      .put(
                          "refused",
                          controls
                              .switchElement(
                                  body.path("element").asText(), body.path("inService").asBoolean())
                              .orElse("")));
      case "/demo/drop" -> drop(body.path("share"), controls);
      default -> NOT_FOUND;
    };
  }

  private static Answer drop(JsonNode share, DemoControls controls) {
    if (!share.isNumber() || share.asDouble() < 0 || share.asDouble() > 1) {
      return Answer.refusal(400, "expected a share from 0 to 1");
    }
    controls.setDropShare(share.asDouble());
    return Answer.json(Json.object());
  }

  @Override
  public void close() {
    server.close();
  }
}
