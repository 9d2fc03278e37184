package io.gridloop.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** The registry's subjects and schemas. Every change reaches the file before it is answered. */
final class SchemaStore {
  /** The subject under which the global compatibility level is kept. */
  static final String GLOBAL = "";

  private static final int FORMAT_VERSION = 1;
  private static final Pattern LEVEL =
      Pattern.compile("NONE|(BACKWARD|FORWARD|FULL)(_TRANSITIVE)?");
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The file's content. Schema ids and subject versions count from 1. */
  record Content(
      int formatVersion,
      List<String> schemas,
      Map<String, List<Integer>> subjects,
      Map<String, String> compatibility) {}

  /** One version of one subject. */
  record Version(String subject, int version, int id, String guid, String schema) {}

  private final Path file;
  private Content content;

  SchemaStore(Path file) {
    this.file = file;
    content = load();
  }

  private Content load() {
    if (!Files.exists(file)) {
      return new Content(
          FORMAT_VERSION,
          new ArrayList<>(),
          new TreeMap<>(),
          new TreeMap<>(Map.of(GLOBAL, "BACKWARD")));
    }
    try {
      JsonNode tree = JSON.readTree(file.toFile());
      if (tree.path("formatVersion").asInt() != FORMAT_VERSION) {
        throw new ClusterStartException(
            file + ": this release reads format version " + FORMAT_VERSION + " only", null);
      }
      return JSON.treeToValue(tree, Content.class);
    } catch (IOException e) {
      throw new ClusterStartException(file + ": the registry's data is damaged or unreadable", e);
    }
  }

  private void save() {
    Path next = file.resolveSibling(file.getFileName() + ".new");
    try {
      Files.write(
          next,
          JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(content),
          StandardOpenOption.CREATE,
          StandardOpenOption.TRUNCATE_EXISTING,
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
      Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      content = load();
      throw new RegistryError(50001, "Cannot write the registry's data: " + e.getMessage());
    }
  }

  synchronized Version register(String subject, String text) {
    Schema schema = parse(text);
    List<Integer> ids = content.subjects().getOrDefault(subject, List.of());
    int id = content.schemas().indexOf(schema.toString()) + 1;
    if (!ids.contains(id)) {
      requireCompatible(subject, schema, ids);
      if (id == 0) {
        content.schemas().add(schema.toString());
        id = content.schemas().size();
      }
      content.subjects().computeIfAbsent(subject, name -> new ArrayList<>()).add(id);
      save();
    }
    return lookUp(subject, text);
  }

  private void requireCompatible(String subject, Schema schema, List<Integer> ids) {
    String level = content.compatibility().getOrDefault(subject, level(GLOBAL));
    for (int i = level.endsWith("_TRANSITIVE") ? 0 : Math.max(0, ids.size() - 1);
        i < ids.size() && !level.equals("NONE");
        i++) {
      Schema earlier = parse(schema(ids.get(i)));
      if ((!level.startsWith("FORWARD") && !canRead(schema, earlier))
          || (!level.startsWith("BACKWARD") && !canRead(earlier, schema))) {
        throw new RegistryError(
            409,
            "The schema is not "
                + level
                + " compatible with version "
                + (i + 1)
                + " of subject '"
                + subject
                + "'");
      }
    }
  }

  private static boolean canRead(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer).getType()
        == SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE;
  }

  private static Schema parse(String text) {
    try {
      return new Schema.Parser().parse(text);
    } catch (RuntimeException e) {
      throw new RegistryError(42201, "Invalid schema: " + e.getMessage());
    }
  }

  synchronized Version lookUp(String subject, String text) {
    int version = ids(subject).indexOf(content.schemas().indexOf(parse(text).toString()) + 1) + 1;
    if (version == 0) {
      throw new RegistryError(40403, "Schema not found");
    }
    return version(subject, version);
  }

  synchronized Version version(String subject, int version) {
    List<Integer> ids = ids(subject);
    if (version < 1 || version > ids.size()) {
      throw new RegistryError(40402, "Version " + version + " not found");
    }
    String schema = schema(ids.get(version - 1));
    return new Version(subject, version, ids.get(version - 1), guid(schema), schema);
  }

  synchronized int versionCount(String subject) {
    return ids(subject).size();
  }

  synchronized List<String> subjects() {
    return content.subjects().keySet().stream().sorted().toList();
  }

  synchronized String schema(int id) {
    if (id < 1 || id > content.schemas().size()) {
      throw new RegistryError(40403, "Schema " + id + " not found");
    }
    return content.schemas().get(id - 1);
  }

  synchronized String schemaByGuid(String guid) {
    return content.schemas().stream()
        .filter(schema -> guid(schema).equalsIgnoreCase(guid))
        .findFirst()
        .orElseThrow(() -> new RegistryError(40403, "Schema not found"));
  }

  synchronized String level(String subject) {
    String level = content.compatibility().get(subject);
    if (level == null) {
      throw new RegistryError(
          40408, "Subject '" + subject + "' has no compatibility level of its own");
    }
    return level;
  }

  synchronized void setLevel(String subject, String level) {
    if (!LEVEL.matcher(level).matches()) {
      throw new RegistryError(42203, "Invalid compatibility level");
    }
    content.compatibility().put(subject, level);
    save();
  }

  private List<Integer> ids(String subject) {
    List<Integer> ids = content.subjects().get(subject);
    if (ids == null) {
      throw new RegistryError(40401, "Subject '" + subject + "' not found");
    }
    return ids;
  }

  private static String guid(String schema) {
    return UUID.nameUUIDFromBytes(schema.getBytes(UTF_8)).toString();
  }
}
