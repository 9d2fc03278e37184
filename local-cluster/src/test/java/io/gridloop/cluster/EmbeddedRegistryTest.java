package io.gridloop.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedRegistryTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String FIRST = record("{'name':'a','type':'int'}");
  private static final String WITH_DEFAULT =
      record("{'name':'a','type':'int'},{'name':'b','type':'int','default':0}");
  private static final String WITHOUT_DEFAULT = record("{'name':'c','type':'int'}");

  @TempDir Path folder;
  private EmbeddedRegistry registry;

  private static String record(String fields) {
    return JSON.createObjectNode()
        .put(
            "schema", ("{'type':'record','name':'R','fields':[" + fields + "]}").replace('\'', '"'))
        .toString();
  }

  @BeforeEach
  void start() {
    registry = new EmbeddedRegistry(folder.resolve("registry.json"), "127.0.0.1", 0, "");
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  private JsonNode call(String method, String path, String body) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + registry.port() + path))
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
    return JSON.readTree(
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body());
  }

  @Test
  void schemasKeepTheirIdsAcrossSubjectsAndARestart() throws Exception {
    assertThat(call("POST", "/subjects/a%2Fb/versions?normalize=false", FIRST).path("id").asInt())
        .isEqualTo(1);
    assertThat(call("POST", "/subjects/a%2Fb/versions", WITH_DEFAULT).path("id").asInt())
        .isEqualTo(2);
    stop();
    start();
    assertThat(call("POST", "/subjects/other/versions", FIRST).path("id").asInt()).isEqualTo(1);
    assertThat(call("GET", "/subjects", "")).hasToString("[\"a/b\",\"other\"]");
    assertThat(call("GET", "/subjects/a%2Fb/versions", "")).hasToString("[1,2]");
    JsonNode latest = call("GET", "/subjects/a%2Fb/versions/latest", "");
    assertThat(call("POST", "/subjects/a%2Fb", WITH_DEFAULT)).isEqualTo(latest);
    assertThat(call("GET", "/schemas/ids/2", "").path("schema")).isEqualTo(latest.path("schema"));
    assertThat(call("GET", "/schemas/guids/" + latest.path("guid").asText(), "").path("schema"))
        .isEqualTo(latest.path("schema"));
  }

  @Test
  void aSchemaThatCannotReadOldDataIsRefusedUnlessTheSubjectAllowsIt() throws Exception {
    call("POST", "/subjects/s/versions", FIRST);
    assertThat(call("POST", "/subjects/s/versions", WITHOUT_DEFAULT).path("error_code").asInt())
        .isEqualTo(409);
    call("PUT", "/config/s", "{\"compatibility\":\"NONE\"}");
    assertThat(call("POST", "/subjects/s/versions", WITHOUT_DEFAULT).path("id").asInt())
        .isEqualTo(2);
    assertThat(call("GET", "/config", "").path("compatibilityLevel").asText())
        .isEqualTo("BACKWARD");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET  | /subjects/none/versions     |                  | 40401
          GET  | /subjects/s/versions/7      |                  | 40402
          GET  | /schemas/ids/99             |                  | 40403
          GET  | /config/s                   |                  | 40408
          POST | /subjects/s/versions        | {"schema":"{"}   | 42201
          POST | /subjects/s/versions        | not json         | 400
          GET  | /associations/resources/-/x |                  | 404
          """)
  void errorsHaveConfluentsCodes(String method, String path, String body, int code)
      throws Exception {
    call("POST", "/subjects/s/versions", FIRST);
    assertThat(call(method, path, body == null ? "" : body).path("error_code").asInt())
        .isEqualTo(code);
  }

  @Test
  void dataOfFormatVersionOneOpens() throws Exception {
    stop();
    Files.writeString(
        folder.resolve("registry.json"),
        """
        {"formatVersion": 1, "schemas": ["\\"int\\""], "subjects": {"s": [1]}, "compatibility": {"": "FULL"}}
        """);
    start();
    assertThat(call("GET", "/subjects/s/versions/1", "").path("schema").asText())
        .isEqualTo("\"int\"");
  }

  @Test
  void damagedDataIsReportedAndLeftAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("damaged.json"), "{\"formatVersion\": 1, \"sche");
    assertThatThrownBy(() -> new EmbeddedRegistry(file, "127.0.0.1", 0, ""))
        .hasMessageContaining("damaged or unreadable");
    assertThat(file).content().endsWith("sche");
  }
}
