package io.gridloop.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import io.gridloop.job.WebServer;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The part of Confluent's Schema Registry API that Avro serializers use. */
public final class EmbeddedRegistry implements AutoCloseable {
  private static final int MAX_BODY_BYTES = 1 << 20;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final SchemaStore store;
  private final String authorization;
  private final WebServer server;

  /**
   * Starts serving.
   *
   * @param port 0 for any free one
   * @param authorization the Authorization header that every request must carry; empty for none
   */
  public EmbeddedRegistry(Path file, String host, int port, String authorization) {
    this.authorization = authorization;
    store = new SchemaStore(file);
    try {
      server = new WebServer(host, port);
    } catch (IOException e) {
      throw LocalCluster.cannotListen(host, port, e);
    }
    server.serve(this::serve);
  }

  public int port() {
    return server.address().getPort();
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      int status = 200;
      Object answer;
      try {
        admit(exchange);
        answer = route(exchange);
      } catch (RegistryError e) {
        status = e.httpStatus();
        answer = Map.of("error_code", e.code, "message", String.valueOf(e.getMessage()));
      }
      byte[] body = JSON.writeValueAsBytes(answer);
      exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private void admit(HttpExchange exchange) {
    if (exchange.getRequestHeaders().containsKey("Origin")) {
      throw new RegistryError(403, "Requests from web pages are refused");
    }
    String given =
        Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Authorization"), "");
    if (!authorization.isEmpty()
        && !MessageDigest.isEqual(given.getBytes(UTF_8), authorization.getBytes(UTF_8))) {
      throw new RegistryError(401, "Unauthorized");
    }
  }

  private Object route(HttpExchange exchange) throws IOException {
    List<String> path =
        Arrays.stream(exchange.getRequestURI().getRawPath().split("/"))
            .filter(part -> !part.isEmpty())
            .map(part -> URLDecoder.decode(part.replace("+", "%2B"), UTF_8))
            .collect(Collectors.toCollection(ArrayList::new));
    // Names become '*', so that the shape of the path selects the route.
    String subject =
        path.size() > 1 && !path.get(0).equals("schemas") ? path.set(1, "*") : SchemaStore.GLOBAL;
    String last =
        path.size() == 4 || (path.size() == 3 && path.get(0).equals("schemas"))
            ? path.set(path.size() - 1, "*")
            : "";
    return switch (exchange.getRequestMethod() + " " + String.join("/", path)) {
      case "GET " -> Map.of();
      case "GET subjects" -> store.subjects();
      case "POST subjects/*" -> store.lookUp(subject, schemaOf(exchange));
      case "POST subjects/*/versions" -> store.register(subject, schemaOf(exchange));
      case "GET subjects/*/versions" ->
          IntStream.rangeClosed(1, store.versionCount(subject)).toArray();
      case "GET subjects/*/versions/*" ->
          store.version(
              subject,
              last.equals("latest") || last.equals("-1")
                  ? store.versionCount(subject)
                  : number(last, 42202));
      case "GET schemas/ids/*" -> Map.of("schema", store.schema(number(last, 40403)));
      case "GET schemas/guids/*" -> Map.of("schema", store.schemaByGuid(last), "guid", last);
      case "GET config", "GET config/*" -> Map.of("compatibilityLevel", store.level(subject));
      case "PUT config", "PUT config/*" -> {
        store.setLevel(subject, body(exchange).path("compatibility").asText());
        yield Map.of("compatibility", store.level(subject));
      }
      default -> throw new RegistryError(404, "HTTP 404 Not Found");
    };
  }

  private static int number(String text, int errorCode) {
    if (!text.matches("\\d{1,9}")) {
      throw new RegistryError(errorCode, "Not a valid id or version");
    }
    return Integer.parseInt(text);
  }

  private static String schemaOf(HttpExchange exchange) throws IOException {
    JsonNode body = body(exchange);
    if (!body.path("schemaType").asText("AVRO").equals("AVRO")
        || !body.path("references").isEmpty()) {
      throw new RegistryError(42201, "Only Avro schemas without references are supported");
    }
    return body.path("schema").asText();
  }

  private static JsonNode body(HttpExchange exchange) throws IOException {
    byte[] bytes = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
    if (bytes.length > MAX_BODY_BYTES) {
      throw new RegistryError(413, "The request is larger than 1 MiB");
    }
    try {
      return JSON.readTree(bytes);
    } catch (JacksonException e) {
      throw new RegistryError(400, "The request is not JSON");
    }
  }

  @Override
  public void close() {
    server.close();
  }
}
