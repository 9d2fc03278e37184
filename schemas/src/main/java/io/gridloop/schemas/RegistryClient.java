package io.gridloop.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe client for Confluent's Schema Registry API. Its messages never hold credentials.
 */
public final class RegistryClient {
  private static final int SCHEMA_NOT_FOUND = 40403;
  private static final int MAX_REFERENCES = 100;
  private static final int MAX_VERSIONS = 20;

  private final RegistryHttp http;
  private final @Nullable Lookups lookups;

  /** As the other constructor, with no header. */
  public RegistryClient(String url) {
    this(url, "");
  }

  /**
   * Checks the address, and contacts nobody.
   *
   * @param url one or more, with commas between; each may hold {@code user:password@} for Basic
   *     authentication
   * @param authorization a value for the Authorization header; empty for none
   */
  public RegistryClient(String url, String authorization) {
    this(new RegistryHttp(url, authorization), false);
  }

  private RegistryClient(RegistryHttp http, boolean impatient) {
    this.http = http;
    lookups = impatient ? new Lookups() : null;
  }

  /**
   * A client for a thread that must not be held up. Reading a record whose schema is new waits a
   * second at most, and hardly at all while the registry is away; the lookup goes on in the
   * background.
   */
  public RegistryClient impatient() {
    return new RegistryClient(http, true);
  }

  /** The Authorization header for {@code user:password}. */
  public static String basic(String userAndPassword) {
    return "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
  }

  /** Throws {@link RegistryException} unless a registry answers and accepts the credentials. */
  public void check() {
    RegistryHttp.Answer answer = http.send("/subjects", null);
    // Listing all subjects is a right of its own, which nothing else needs.
    if (answer.status() != 403 || answer.errorCode() == 0) {
      http.success(answer);
    }
  }

  /**
   * Registers a schema unless the subject has it, and returns its id. Only then does it need the
   * right to write.
   */
  public int register(String subject, Schema schema) {
    String body = JsonNodeFactory.instance.objectNode().put("schema", schema.toString()).toString();
    RegistryHttp.Answer answer = http.send(path(subject), body);
    answer = answer.status() == 200 ? answer : http.send(path(subject) + "/versions", body);
    if (answer.isRefusal()) {
      // It may have been registered in another form: with references, or without its docs.
      String wanted = SchemaNormalization.toParsingForm(schema);
      return versions(subject).entrySet().stream()
          .filter(
              version ->
                  parse(version.getValue(), new Schema.Parser())
                      .map(SchemaNormalization::toParsingForm)
                      .filter(wanted::equals)
                      .isPresent())
          .findFirst()
          .map(Map.Entry::getKey)
          .orElseThrow(
              () ->
                  http.failure(
                      "lacks this release's schema for "
                          + subject
                          + ", and these credentials may not write; run 'gridloop schemas register'"
                          + " with some that may",
                      null));
    }
    if (!http.success(answer).path("id").isInt()) {
      throw http.failure("gave no schema id", null);
    }
    return answer.body().path("id").asInt();
  }

  private static String path(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }

  /** The texts of a subject's latest schemas, by id. */
  Map<Integer, String> versions(String subject) {
    Map<Integer, String> texts = new LinkedHashMap<>();
    RegistryHttp.Answer numbers = http.send(path(subject) + "/versions", null);
    JsonNode all =
        numbers.status() == 404 ? JsonNodeFactory.instance.arrayNode() : http.success(numbers);
    for (int i = all.size() - 1; i >= Math.max(0, all.size() - MAX_VERSIONS); i--) {
      JsonNode version = version(subject, all.path(i).asInt());
      texts.put(version.path("id").asInt(), whole(version));
    }
    return texts;
  }

  private JsonNode version(String subject, int number) {
    return http.success(http.send(path(subject) + "/versions/" + number, null));
  }

  /** The schema's text; empty if the registry says that there is none. */
  Optional<String> schemaById(int id) {
    return lookUp("/schemas/ids/" + id);
  }

  Optional<String> schemaByGuid(UUID guid) {
    return lookUp("/schemas/guids/" + guid);
  }

  private Optional<String> lookUp(String path) {
    return lookups == null
        ? schema(path)
        : lookups
            .get(path, () -> schema(path))
            .orElseThrow(() -> http.failure("has not answered yet", null));
  }

  /**
   * A bare 404 may come from a proxy during an outage, or from a registry that has no route for
   * GUIDs. Its answer on the route for ids tells which.
   */
  private Optional<String> schema(String path) {
    RegistryHttp.Answer answer = http.send(path, null);
    boolean none =
        answer.errorCode() == SCHEMA_NOT_FOUND
            || (answer.status() == 404
                && http.send("/schemas/ids/" + Integer.MAX_VALUE, null).errorCode()
                    == SCHEMA_NOT_FOUND);
    return none ? Optional.empty() : Optional.of(whole(http.success(answer)));
  }

  /** The text of a schema, with the types that it refers to written out. */
  private String whole(JsonNode described) {
    String text = described.path("schema").asText();
    if (described.path("references").isEmpty()) {
      return text;
    }
    Schema.Parser parser = new Schema.Parser();
    addReferences(described, parser, new HashSet<>());
    return parse(text, parser).map(Schema::toString).orElse(text);
  }

  private void addReferences(JsonNode described, Schema.Parser parser, Set<String> seen) {
    for (JsonNode reference : described.path("references")) {
      if (seen.size() < MAX_REFERENCES && seen.add(reference.path("name").asText())) {
        JsonNode part =
            version(reference.path("subject").asText(), reference.path("version").asInt());
        addReferences(part, parser, seen);
        parse(part.path("schema").asText(), parser);
      }
    }
  }

  private static Optional<Schema> parse(String text, Schema.Parser parser) {
    try {
      return Optional.of(parser.parse(text));
    } catch (RuntimeException notAvro) {
      return Optional.empty();
    }
  }
}
