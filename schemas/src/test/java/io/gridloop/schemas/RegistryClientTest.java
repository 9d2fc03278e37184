package io.gridloop.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridloop.cluster.EmbeddedRegistry;
import io.gridloop.job.Stop;
import io.gridloop.job.WebServer;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.ModeChange;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The embedded registry, behind a front that behaves as other registries and their rights do. */
class RegistryClientTest {
  private static final ModeChange OFF = new ModeChange(Mode.OFF, Instant.EPOCH, "", "", 1);

  @TempDir Path folder;
  private final Map<String, String> canned = new ConcurrentHashMap<>();
  private final Stop released = new Stop();
  private volatile boolean hangs;
  private EmbeddedRegistry registry;
  private WebServer front;

  @BeforeEach
  void start() throws IOException {
    registry = new EmbeddedRegistry(folder.resolve("r.json"), "127.0.0.1", 0, "");
    front = new WebServer("127.0.0.1", 0);
    front.serve(
        exchange -> {
          try (exchange) {
            String path = exchange.getRequestURI().getPath();
            released.await(hangs ? Stop.FOREVER : Duration.ZERO);
            int status;
            byte[] body;
            if (canned.containsKey(path)
                || path.contains("/guids/")
                || exchange.getRequestMethod().equals("POST")) {
              status =
                  path.contains("/guids/")
                      ? 404
                      : exchange.getRequestMethod().equals("POST") ? 403 : 200;
              body =
                  (status == 200 ? canned.get(path) : "{\"error_code\": " + status + "}")
                      .getBytes(UTF_8);
            } else {
              HttpURLConnection behind =
                  (HttpURLConnection)
                      URI.create(url(registry.port()) + path).toURL().openConnection();
              status = behind.getResponseCode();
              body =
                  (status == 200 ? behind.getInputStream() : behind.getErrorStream())
                      .readAllBytes();
            }
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
          }
        });
  }

  @AfterEach
  void stop() {
    released.request();
    front.close();
    registry.close();
  }

  private static String url(int port) {
    return "http://127.0.0.1:" + port;
  }

  private RegistryClient readOnly() {
    return new RegistryClient(url(front.address().getPort()));
  }

  private byte[] registered() {
    return new AvroSerde<>(ModeChange.class, new RegistryClient(url(registry.port())))
        .encode("t", OFF);
  }

  @Test
  void credentialsThatMayOnlyReadWorkOnceTheSchemasAreRegistered() {
    AvroSerde<ModeChange> serde = new AvroSerde<>(ModeChange.class, readOnly());
    assertThatThrownBy(() -> serde.encode("t", OFF))
        .hasMessageContaining("gridloop schemas register");
    byte[] expected = registered();
    assertThat(serde.encode("t", OFF)).isEqualTo(expected);
  }

  @Test
  void aGuidIsUnknownToARegistryThatLacksTheRouteButNotToOneThatIsAway() {
    byte[] junk = new byte[30];
    junk[0] = 1;
    AvroSerde<ModeChange> serde = new AvroSerde<>(ModeChange.class, readOnly());
    assertThatThrownBy(() -> serde.decode(junk, null)).isInstanceOf(UndecodableException.class);
    registry.close();
    assertThatThrownBy(() -> serde.decode(junk, null)).isInstanceOf(RegistryException.class);
  }

  @Test
  void referencesAreFollowed() {
    Schema mode = ModeChange.getClassSchema().getField("mode").schema();
    new RegistryClient(url(registry.port())).register("mode", mode);
    ObjectNode answer =
        JsonNodeFactory.instance
            .objectNode()
            .put(
                "schema",
                ModeChange.getClassSchema()
                    .toString()
                    .replaceFirst("\\{\"type\":\"enum\".*?}", "\"Mode\""));
    answer
        .putArray("references")
        .addObject()
        .put("name", mode.getFullName())
        .put("subject", "mode")
        .put("version", 1);
    assertThat(answer.get("schema").asText()).doesNotContain("symbols");
    canned.put("/schemas/ids/77", answer.toString());
    assertThat(
            new AvroSerde<>(ModeChange.class, readOnly())
                .decode(ByteBuffer.wrap(registered()).putInt(1, 77).array(), null))
        .isEqualTo(OFF);
  }

  @Test
  void theNextAddressIsTriedAndHostsMayHaveUnderscores() {
    int closed = front.address().getPort();
    front.close();
    assertThat(
            new AvroSerde<>(
                    ModeChange.class,
                    new RegistryClient(
                        url(closed) + ", " + url(registry.port()) + ",http://schema_registry:8081"))
                .decode(registered(), null))
        .isEqualTo(OFF);
  }

  @Test
  void anImpatientClientGoesOnWhileTheRegistryHangsAndGetsTheSchemaAfterwards() {
    byte[] value = registered();
    hangs = true;
    AvroSerde<ModeChange> serde = new AvroSerde<>(ModeChange.class, readOnly().impatient());
    assertThatThrownBy(() -> serde.decode(value, null))
        .hasMessageEndingWith("has not answered yet");
    released.request();
    await().ignoreExceptions().until(() -> serde.decode(value, null).equals(OFF));
  }
}
