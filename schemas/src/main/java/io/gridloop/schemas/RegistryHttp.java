package io.gridloop.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Requests to a registry at one or more addresses. Its messages never hold credentials. */
final class RegistryHttp {
  private static final int TIMEOUT_MS = 4000;
  private static final int MAX_ANSWER_BYTES = 16 << 20;
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(https?://)(?:([^/]*)@)?((?:[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?(?:/[\\w.~%-]+)*)/*");
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The body is missing if it is not JSON. */
  record Answer(int status, JsonNode body) {
    int errorCode() {
      return body.path("error_code").asInt();
    }

    boolean isRefusal() {
      return status == 401 || status == 403;
    }
  }

  private final List<String> bases = new ArrayList<>();
  private final List<String> authorizations = new ArrayList<>();
  private volatile int preferred;

  RegistryHttp(String urls, String authorization) {
    if (!authorization.matches("[ -~]*")) {
      throw new IllegalArgumentException("the registry's credentials must be printable ASCII");
    }
    for (String url : urls.strip().split("\\s*,\\s*(?=https?://)", -1)) {
      Matcher parts = ADDRESS.matcher(url);
      if (!parts.matches()
          || (parts.group(4) != null && Integer.parseInt(parts.group(4)) > 65_535)) {
        throw new IllegalArgumentException(
            "the registry's address must look like http://host:8081");
      }
      bases.add(parts.group(1) + parts.group(3));
      authorizations.add(
          parts.group(2) == null
              ? authorization
              : RegistryClient.basic(URLDecoder.decode(parts.group(2).replace("+", "%2B"), UTF_8)));
    }
  }

  /**
   * Tries each address in turn, beginning with the last that answered. It is a GET unless there is
   * a body.
   */
  Answer send(String path, @Nullable String body) {
    int first = preferred;
    for (int tried = 1; ; tried++) {
      int index = (first + tried - 1) % bases.size();
      try {
        Answer answer = send(index, path, body);
        if ((answer.status() < 500 && !answer.body().isMissingNode())
            || answer.isRefusal()
            || tried == bases.size()) {
          preferred = index;
          return answer;
        }
      } catch (IOException e) {
        if (tried == bases.size()) {
          throw failure(
              e instanceof SocketTimeoutException
                  ? "did not answer within " + TIMEOUT_MS / 1000 + " s"
                  : e instanceof SSLException
                      ? "failed the TLS handshake: " + e.getMessage()
                      : "cannot be reached",
              e);
        }
      }
    }
  }

  /** Java's newer client refuses host names with underscores, which Docker Compose gives. */
  private Answer send(int index, String path, @Nullable String body) throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create(bases.get(index) + path).toURL().openConnection();
    http.setConnectTimeout(TIMEOUT_MS);
    http.setReadTimeout(TIMEOUT_MS);
    http.setInstanceFollowRedirects(false);
    http.setRequestProperty("Accept", MEDIA_TYPE);
    if (!authorizations.get(index).isEmpty()) {
      http.setRequestProperty("Authorization", authorizations.get(index));
    }
    if (body != null) {
      http.setRequestProperty("Content-Type", MEDIA_TYPE);
      http.setDoOutput(true);
      try (OutputStream out = http.getOutputStream()) {
        out.write(body.getBytes(UTF_8));
      }
    }
    int status = http.getResponseCode();
    try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
      return new Answer(
          status,
          in == null ? MissingNode.getInstance() : JSON.readTree(in.readNBytes(MAX_ANSWER_BYTES)));
    } catch (JacksonException e) {
      return new Answer(status, MissingNode.getInstance());
    }
  }

  /** Throws {@link RegistryException} for any other answer. */
  JsonNode success(Answer answer) {
    if (answer.isRefusal()) {
      throw failure(
          authorizations.get(preferred).isEmpty()
              ? "asks for credentials"
              : "refused the credentials",
          null);
    }
    if (answer.status() != 200 || answer.body().isMissingNode()) {
      throw failure(
          answer.body().isMissingNode()
              ? "did not answer as a schema registry does"
              : "answered " + answer.status() + " " + answer.body().path("message").asText(),
          null);
    }
    return answer.body();
  }

  RegistryException failure(String what, @Nullable Throwable cause) {
    return new RegistryException(
        "the schema registry at " + String.join(", ", bases) + " " + what, cause);
  }
}
