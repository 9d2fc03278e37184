package io.gridloop.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class ConsoleServerTest {
  private final List<String> switched = new CopyOnWriteArrayList<>();
  private final DemoControls controls =
      new DemoControls() {
        @Override
        public Optional<String> switchElement(String element, boolean inService) {
          switched.add(element);
          return Optional.empty();
        }

        @Override
        public double dropShare() {
          return 0;
        }

        @Override
        public void setDropShare(double share) {
          switched.add("drop " + share);
        }
      };

  /** By hand, since Java's client will not send a Host header of the caller's choice. */
  private static String call(ConsoleServer server, String request, String headers, String body)
      throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      String host = headers.contains("Host:") ? "" : "Host: 127.0.0.1:" + server.port() + "\r\n";
      socket
          .getOutputStream()
          .write(
              (request
                      + " HTTP/1.1\r\n"
                      + host
                      + headers
                      + "Connection: close\r\nContent-Length: "
                      + body.length()
                      + "\r\n\r\n"
                      + body)
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void withoutTheDemoItIsReadOnlyAndServesOnlyItsOwnFiles() throws IOException {
    try (ConsoleServer server = new ConsoleServer("127.0.0.1", 0, new Board(), Optional.empty())) {
      assertThat(call(server, "GET /", "", ""))
          .startsWith("HTTP/1.1 200")
          .containsIgnoringCase("Content-Security-Policy");
      assertThat(call(server, "GET /api/grids", "", ""))
          .endsWith("{\"connected\":true,\"grids\":[]}");
      assertThat(
              call(
                  server, "POST /demo/drop", "Content-Type: application/json\r\n", "{\"share\":1}"))
          .startsWith("HTTP/1.1 404");
      assertThat(call(server, "POST /api/grids", "", "")).startsWith("HTTP/1.1 405");
      assertThat(call(server, "GET /Board.class", "", "")).startsWith("HTTP/1.1 404");
      assertThat(call(server, "GET /api/grids", "Host: elsewhere.example\r\n", ""))
          .startsWith("HTTP/1.1 403");
    }
  }

  @Test
  void theDemosRoutesTakeJsonFromTheirOwnOriginOnly() throws IOException {
    try (ConsoleServer server =
        new ConsoleServer("127.0.0.1", 0, new Board(), Optional.of(controls))) {
      String json = "Content-Type: application/json\r\n";
      String trip = "{\"element\":\"branch-1\",\"inService\":false}";
      assertThat(
              call(
                  server, "POST /demo/switch", json + "Origin: http://elsewhere.example\r\n", trip))
          .startsWith("HTTP/1.1 403");
      assertThat(call(server, "POST /demo/switch", "Content-Type: text/plain\r\n", trip))
          .startsWith("HTTP/1.1 400");
      assertThat(call(server, "POST /demo/drop", json, "{\"share\":2}")).startsWith("HTTP/1.1 400");
      assertThat(call(server, "POST /demo/drop", json, " ".repeat(5000)))
          .startsWith("HTTP/1.1 413");
      assertThat(switched).isEmpty();
      assertThat(
              call(
                  server,
                  "POST /demo/switch",
                  json + "Origin: http://127.0.0.1:" + server.port() + "\r\n",
                  trip))
          .startsWith("HTTP/1.1 200");
      assertThat(switched).containsExactly("branch-1");
    }
  }
}
