package io.gridloop.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Base64;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe client for Confluent's Schema Registry API. Its messages never hold credentials.
 */
public final class RegistryClient {
  private static final Duration TIMEOUT = Duration.ofSeconds(4);
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int SCHEMA_NOT_FOUND = 40403;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final String base;
  private final String authorization;

  /** As the other constructor, with no header. */
  public RegistryClient(String url) {
    this(url, "");
  }

  /**
   * Checks the address, and contacts nobody.
   *
   * @param url may hold {@code user:password@} for Basic authentication
   * @param authorization a value for the Authorization header; empty for none
   */
  public RegistryClient(String url, String authorization) {
    Matcher parts =
        Pattern.compile("(https?://)(?:([^/]*)@)?([\\w.:\\[\\]-]+(?:/[\\w.~%-]+)*)/*").matcher(url);
    if (!parts.matches() || URI.create(parts.group(1) + parts.group(3)).getHost() == null) {
      throw new IllegalArgumentException("the registry's address must look like http://host:8081");
    }
    if (!authorization.matches("[ -~]*")) {
      throw new IllegalArgumentException("the registry's credentials must be printable ASCII");
    }
    base = parts.group(1) + parts.group(3);
    this.authorization =
        parts.group(2) == null
            ? authorization
            : basic(URLDecoder.decode(parts.group(2).replace("+", "%2B"), UTF_8));
  }

  /** The Authorization header for {@code user:password}. */
  public static String basic(String userAndPassword) {
    return "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
  }

  /** Throws {@link RegistryException} unless a registry answers and accepts the credentials. */
  public void check() {
    success(send(request("/subjects")));
  }

  /** Registers a schema unless the subject has it, and returns its id. */
  public int register(String subject, Schema schema) {
    String body = JSON.createObjectNode().put("schema", schema.toString()).toString();
    JsonNode answer =
        success(
            send(
                request("/subjects/" + URLEncoder.encode(subject, UTF_8) + "/versions")
                    .header("Content-Type", MEDIA_TYPE)
                    .POST(HttpRequest.BodyPublishers.ofString(body))));
    if (!answer.path("id").isInt()) {
      throw failure("gave no schema id", null);
    }
    return answer.path("id").asInt();
  }

  /** The schema's text; empty if the registry says that there is none. */
  Optional<String> schemaById(int id) {
    return schema("/schemas/ids/" + id);
  }

  Optional<String> schemaByGuid(UUID guid) {
    return schema("/schemas/guids/" + guid);
  }

  /**
   * A bare 404 may come from a proxy during an outage, so only the registry's own code means
   * "none".
   */
  private Optional<String> schema(String path) {
    Answer answer = send(request(path));
    return answer.body().path("error_code").asInt() == SCHEMA_NOT_FOUND
        ? Optional.empty()
        : Optional.of(success(answer).path("schema").asText());
  }

  private record Answer(int status, JsonNode body) {}

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(base + path))
            .timeout(TIMEOUT)
            .header("Accept", MEDIA_TYPE);
    return authorization.isEmpty() ? request : request.header("Authorization", authorization);
  }

  private Answer send(HttpRequest.Builder request) {
    try {
      HttpResponse<byte[]> response =
          http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
      if (response.statusCode() == 401 || response.statusCode() == 403) {
        throw failure(
            authorization.isEmpty() ? "asks for credentials" : "refused the credentials", null);
      }
      return new Answer(response.statusCode(), JSON.readTree(response.body()));
    } catch (JacksonException e) {
      throw failure("did not answer as a schema registry does", e);
    } catch (HttpTimeoutException e) {
      throw failure("did not answer within " + TIMEOUT.toSeconds() + " s", e);
    } catch (SSLException e) {
      throw failure("failed the TLS handshake: " + e.getMessage(), e);
    } catch (IOException e) {
      throw failure("cannot be reached", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure("was not waited for", e);
    }
  }

  private JsonNode success(Answer answer) {
    if (answer.status() != 200) {
      throw failure(
          "answered " + answer.status() + " " + answer.body().path("message").asText(), null);
    }
    return answer.body();
  }

  private RegistryException failure(String what, @Nullable Throwable cause) {
    return new RegistryException("the schema registry at " + base + " " + what, cause);
  }
}
