package io.gridloop.scada.messages;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.gridloop.grid.text.Table;
import io.gridloop.scada.Dialect;
import io.gridloop.scada.Qualities;
import io.gridloop.scada.TagMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the samples in JSON of any shape. A sample is an object with a value, or a field that is
 * named after a tag. It takes its tag and its time from the nearest object around it that has them.
 */
public final class SampleFinder {
  public static final int MAX_DEPTH = 20;
  public static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder()
                      .maxNestingDepth(MAX_DEPTH)
                      .maxStringLength(1 << 20)
                      .build())
              .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
              .build());

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?\\d{1,20}(\\.\\d{1,30})?([eE][-+]?\\d{1,3})?");

  /** Telegraf's and OPC UA PubSub's objects of values by tag. */
  private static final Set<String> BY_TAG = Set.of("fields", "payload");

  /** What the objects around a node say about it. The nearest name is the first. */
  public record Context(List<String> names, String time, Map<String, String> qualities) {
    public static final Context NONE = new Context(List.of(), "", Map.of());

    public Context named(String name) {
      return new Context(Stream.concat(Stream.of(name), names.stream()).toList(), time, qualities);
    }
  }

  private final TagMap tags;
  private final Dialect.Names given;
  private final Map<String, String> keys = new ConcurrentHashMap<>();

  public SampleFinder(TagMap tags, Dialect.Names given) {
    this.tags = tags;
    this.given = given;
  }

  public void find(JsonNode node, Context outer, Consumer<Sample> found) {
    find(node, outer, false, found);
  }

  private void find(JsonNode node, Context outer, boolean byTag, Consumer<Sample> found) {
    if (!node.isObject()) {
      node.forEach(item -> find(item, outer, false, found));
      return;
    }
    if (node.has("schema") && node.has("payload")) {
      find(node.get("payload"), outer, false, found);
      return;
    }
    Map<String, JsonNode> fields = byKey(node);
    JsonNode value =
        given
            .value()
            .map(path -> at(node, path))
            .orElseGet(() -> first(fields, Dialect.Names.VALUES));
    boolean isSample = !value.isMissingNode() && !value.isArray();
    boolean holdsTags = byTag || BY_TAG.stream().anyMatch(fields::containsKey) || hasTagField(node);
    Context context = within(node, fields, outer, isSample || holdsTags);
    if (isSample) {
      found.accept(sample(context, value));
    } else if (holdsTags
        || node.properties().stream()
            .anyMatch(field -> holdsSamples(field.getKey(), field.getValue()))
        || !isOfTag(node, fields, outer)) {
      node.properties()
          .forEach(field -> findIn(field.getKey(), field.getValue(), context, byTag, found));
    } else {
      found.accept(sample(within(node, fields, outer, true), MissingNode.getInstance()));
    }
  }

  private boolean hasTagField(JsonNode node) {
    return node.properties().stream().anyMatch(field -> tags.find(field.getKey()) != null);
  }

  private boolean holdsSamples(String name, JsonNode child) {
    return child.isContainerNode() && !isAbout(key(name));
  }

  /** Whether an object without a value is still a sample: a heartbeat, or one of bad quality. */
  private boolean isOfTag(JsonNode node, Map<String, JsonNode> fields, Context outer) {
    return !time(node, fields).isEmpty()
        && !(names(node, fields).isEmpty() && outer.names().isEmpty());
  }

  private void findIn(
      String name, JsonNode child, Context context, boolean byTag, Consumer<Sample> found) {
    String key = key(name);
    if (tags.find(name) != null || (byTag && !isAbout(key))) {
      Context own = new Context(List.of(name), context.time(), context.qualities());
      if (child.isArray()) {
        find(child, own, false, found);
      } else {
        found.accept(sample(own, child));
      }
    } else if (!isAbout(key)) {
      find(child, context, BY_TAG.contains(key), found);
    }
  }

  /** Whether a field describes its neighbours. */
  private static boolean isAbout(String key) {
    return key.equals("tags")
        || key.equals("links")
        || key.startsWith("meta")
        || Dialect.Names.TIMES.contains(key)
        || !Dialect.Names.qualitiesAmong(List.of(key)).isEmpty();
  }

  /** What an object says about those in it. */
  public Context within(JsonNode node, Context outer) {
    return within(node, byKey(node), outer, false);
  }

  /** An envelope's status is often that of the request, so it counts only next to values. */
  private Context within(
      JsonNode node, Map<String, JsonNode> fields, Context outer, boolean judged) {
    String time = time(node, fields);
    List<String> names = names(node, fields);
    Map<String, String> qualities = new HashMap<>(outer.qualities());
    if (judged && !given.ignoresQuality()) {
      JsonNode named =
          given.quality().map(path -> at(node, path)).orElse(MissingNode.getInstance());
      if (named.isMissingNode()) {
        for (Map<String, JsonNode> place : List.of(fields, byKey(node.path("tags")))) {
          Dialect.Names.qualitiesAmong(place.keySet())
              .forEach(key -> judge(key, requireNonNull(place.get(key)), qualities));
        }
      } else {
        judge(key(given.quality().orElseThrow()), named, qualities);
      }
    }
    return new Context(
        names.isEmpty() ? outer.names() : names, time.isEmpty() ? outer.time() : time, qualities);
  }

  /** OPC UA writes a status as an object, and leaves a good one's code out. */
  private void judge(String key, JsonNode node, Map<String, String> qualities) {
    if (node.isContainerNode()) {
      JsonNode code = first(byKey(node), List.of("code", "value", "symbol", "name"));
      qualities.merge(
          "status_code",
          node.isObject() && node.isEmpty() ? "" : code.isValueNode() ? code.asText() : "bad",
          (outer, inner) -> inner.isEmpty() || inner.equals("0") ? outer : inner);
    } else {
      // An inner judgement must not replace an outer one of the same name.
      qualities.put(
          qualities.containsKey(key) && !Qualities.isFlag(key) ? key + " of the value" : key,
          node.asText(""));
    }
  }

  private List<String> names(JsonNode node, Map<String, JsonNode> fields) {
    Stream<JsonNode> candidates =
        given
            .tag()
            .map(path -> Stream.of(at(node, path)))
            .orElseGet(
                () ->
                    Stream.concat(
                        Dialect.Names.TAGS.stream().map(fields::get).filter(Objects::nonNull),
                        node.path("tags").valueStream()));
    return candidates
        .filter(name -> name.isTextual() || name.isIntegralNumber())
        .map(JsonNode::asText)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  private String time(JsonNode node, Map<String, JsonNode> fields) {
    JsonNode written =
        given
            .time()
            .map(path -> at(node, path))
            .orElseGet(() -> first(fields, Dialect.Names.TIMES));
    return written.isNumber() && Double.isFinite(written.asDouble())
        ? written.decimalValue().toPlainString()
        : written.asText("");
  }

  private Sample sample(Context context, JsonNode value) {
    if (value.isObject()) {
      Map<String, JsonNode> fields = byKey(value);
      JsonNode inner = first(fields, List.of("body", "value", "v"));
      // PI's digital states have a name and a number. The number is only a place in a list.
      boolean isState =
          fields.containsKey("name")
              && (fields.containsKey("issystem")
                  || (inner.isIntegralNumber() && fields.size() == 2));
      if (isState) {
        String name = first(fields, List.of("name")).asText();
        return sample(
            context,
            TextNode.valueOf(
                first(fields, List.of("issystem")).asBoolean() ? "system state " + name : name));
      }
      Context own = within(value, fields, context, true);
      return sample(new Context(context.names(), own.time(), own.qualities()), inner);
    }
    String tag =
        context.names().stream()
            .filter(name -> tags.find(name) != null)
            .findFirst()
            .orElse(context.names().isEmpty() ? "" : context.names().get(0));
    String text = value.asText("").strip();
    return new Sample(
        tag,
        context.time(),
        value.isMissingNode() ? Optional.empty() : Optional.of(text),
        value.isNumber()
            ? value.asDouble()
            : NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN,
        context.qualities());
  }

  /** A name with dots is a path into nested objects, unless a field has that very name. */
  private static JsonNode at(JsonNode node, String path) {
    return node.has(path) ? node.path(path) : node.at("/" + path.replace('.', '/'));
  }

  private static JsonNode first(Map<String, JsonNode> fields, List<String> wanted) {
    return wanted.stream()
        .map(fields::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(MissingNode.getInstance());
  }

  /** A field that is a tag describes nothing else, whatever it is called. */
  private Map<String, JsonNode> byKey(JsonNode node) {
    Map<String, JsonNode> fields = new HashMap<>();
    for (Map.Entry<String, JsonNode> field : node.properties()) {
      if (tags.find(field.getKey()) == null && !field.getKey().contains(".")) {
        fields.putIfAbsent(key(field.getKey()), field.getValue());
      }
    }
    return fields;
  }

  private String key(String name) {
    return keys.size() < 1000 && name.length() < 100
        ? keys.computeIfAbsent(name, Table::key)
        : Table.key(name);
  }
}
