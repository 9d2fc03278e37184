package io.gridloop.streams.records;

import static java.util.Objects.requireNonNull;

import io.gridloop.control.Timeline;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.Spelling;
import io.gridloop.job.Text;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.schemas.avro.ModelPart;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Every grid's topology and mode, as the topics hold them now. */
public final class PublishedGrids {
  private final Map<String, Timeline> timelines = new TreeMap<>();
  private final Map<String, List<TopologyChange>> changes = new HashMap<>();
  private final Map<String, ModeChange> modes = new HashMap<>();

  public PublishedGrids(Connection connection) {
    Topics topics = connection.topics();
    try (TopicReader reader =
        new TopicReader(connection, List.of(topics.topology(), topics.modes()))) {
      reader.readToEnd(
          record -> {
            try {
              if (record.key() != null && record.topic().equals(topics.modes())) {
                modes.put(
                    record.key(),
                    connection.serde(ModeChange.class).decode(record.value(), record.headers()));
              } else if (record.key() != null) {
                add(
                    record.key(),
                    connection
                        .serde(TopologyChange.class)
                        .decode(record.value(), record.headers()));
              }
            } catch (UndecodableException | InputException e) {
              // The controller has put this record on the rejected topic; it is no part of any
              // grid.
            }
          });
    }
    timelines.values().removeIf(timeline -> timeline.advanceTo(Long.MAX_VALUE).isEmpty());
  }

  private void add(String gridId, TopologyChange change) {
    if (timelines
        .computeIfAbsent(gridId, id -> new Timeline())
        .accept(InputRecords.event(change))
        .isEmpty()) {
      List<TopologyChange> since = changes.computeIfAbsent(gridId, id -> new ArrayList<>());
      if (change.getChange() instanceof ModelPart) {
        since.clear();
      } else {
        since.add(change);
      }
    }
  }

  public Set<String> gridIds() {
    return timelines.keySet();
  }

  /** The grid that the user named, or else the only one. */
  public String choose(@Nullable String named) {
    return choose(named, gridIds());
  }

  static String choose(@Nullable String named, Set<String> gridIds) {
    if (gridIds.isEmpty()) {
      throw new InputException("no grid has been published; run 'gridloop grid publish CASE'");
    }
    if (named == null && gridIds.size() > 1) {
      throw new InputException(
          "there are several grids; name one with --grid: " + Text.some(gridIds, 10));
    }
    if (named != null && !gridIds.contains(named)) {
      throw Spelling.unknown("grid", named, gridIds);
    }
    return named == null ? gridIds.iterator().next() : named;
  }

  /** With every change, also those whose time has not come. */
  public Grid grid(String gridId) {
    return requireNonNull(timelines.get(gridId)).advanceTo(Long.MAX_VALUE).orElseThrow();
  }

  public String modelId(String gridId) {
    return requireNonNull(timelines.get(gridId)).modelId();
  }

  /** Since its latest model. */
  public List<TopologyChange> changes(String gridId) {
    return changes.getOrDefault(gridId, List.of());
  }

  public Optional<ModeChange> mode(String gridId) {
    return Optional.ofNullable(modes.get(gridId));
  }
}
