package io.gridloop.scada;

import io.gridloop.grid.text.Table;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** How a plant writes its values, as far as the user has had to say. */
public record Dialect(TimeText times, Qualities qualities, Names names) {
  /** The columns or fields that hold each part of a sample. One that is not given is looked for. */
  public record Names(
      Optional<String> tag,
      Optional<String> time,
      Optional<String> value,
      Optional<String> quality) {
    public static final Names USUAL =
        new Names(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

    /** The usual names, as {@link Table#key}s, the most telling first. */
    public static final List<String> TAGS =
        List.of(
            "tag",
            "tag_name",
            "tagname",
            "point",
            "point_name",
            "pointname",
            "name",
            "display_name",
            "displayname",
            "tag_path",
            "tagpath",
            "path",
            "field",
            "id",
            "node_id",
            "nodeid",
            "node",
            "item",
            "item_id",
            "itemid",
            "tag_id",
            "tagid",
            "signal",
            "variable",
            "metric",
            "measurement");

    public static final List<String> TIMES =
        List.of(
            "time",
            "source_timestamp",
            "sourcetimestamp",
            "timestamp",
            "time_stamp",
            "datetime",
            "date_time",
            "time_utc",
            "timestamp_utc",
            "local_time",
            "source_time",
            "sourcetime",
            "ts",
            "t_stamp",
            "t",
            "ip_trend_time",
            "zeit",
            "zeitstempel",
            "date",
            "server_timestamp",
            "servertimestamp");
    public static final List<String> VALUES =
        List.of("value", "val", "v", "ip_trend_value", "wert");

    private static final Pattern QUALITY =
        Pattern.compile("q|.*qual(ity|ität|itaet|ité).*|qual|(.*_)?status_?code");
    private static final Pattern STATUS = Pattern.compile("(.*_)?q?status|flags?|validity");

    /** Whether the user has said that no column is a quality. */
    public boolean ignoresQuality() {
      return quality.filter("none"::equals).isPresent();
    }

    /**
     * Those of the keys that judge a value. A status counts only if nothing is called a quality.
     */
    public static List<String> qualitiesAmong(Collection<String> keys) {
      Pattern wanted = keys.stream().anyMatch(QUALITY.asMatchPredicate()) ? QUALITY : STATUS;
      return keys.stream()
          .filter(key -> wanted.matcher(key).matches() || Qualities.isFlag(key))
          .toList();
    }
  }

  /** With nothing said but this about times. */
  public static Dialect of(TimeText times) {
    return new Dialect(times, new Qualities(), Names.USUAL);
  }
}
