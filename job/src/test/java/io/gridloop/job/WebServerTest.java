package io.gridloop.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WebServerTest {
  private static WebServer start(Duration patience) throws IOException {
    WebServer server = new WebServer("127.0.0.1", 0, patience);
    server.serve(
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(204, -1);
          }
        });
    return server;
  }

  private static Socket send(WebServer server, String text) throws IOException {
    Socket socket = new Socket(server.address().getAddress(), server.address().getPort());
    socket.setSoTimeout(60_000);
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  @Test
  void anyNumberOfUnfinishedRequestsBlocksNoOther() throws IOException {
    List<Socket> idle = new ArrayList<>();
    try (WebServer server = start(Duration.ofHours(1))) {
      while (idle.size() < 2 * WebServer.MAX_REQUESTS) {
        idle.add(send(server, "GET / HT"));
        try (Socket probe = send(server, "GET / HTTP/1.0\r\n\r\n")) {
          assertThat(new String(probe.getInputStream().readAllBytes(), UTF_8))
              .startsWith("HTTP/1.1 204");
        }
      }
      assertThat(idle.get(0).getInputStream().read()).isEqualTo(-1);
      for (Socket socket : idle) {
        socket.close();
      }
    }
  }

  @Test
  void anUnfinishedRequestIsCutOff() throws IOException {
    try (WebServer server = start(Duration.ofMillis(200));
        Socket idle = send(server, "GET / HT")) {
      assertThat(idle.getInputStream().read()).isEqualTo(-1);
    }
  }
}
