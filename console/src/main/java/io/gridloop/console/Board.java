package io.gridloop.console;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gridloop.schemas.avro.ModelPart;
import io.gridloop.schemas.avro.TopologyChange;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.apache.avro.specific.SpecificRecord;

/** Every grid's view, as the records of a deployment's topics build it. Thread-safe. */
public final class Board {
  private final Map<String, GridView> grids = new TreeMap<>();
  private final BiFunction<String, String, List<String>> tagsOf;
  private volatile boolean connected = true;
  private volatile boolean onTrueTime = true;

  /** Names the tags of a quantity of an element, for a suspect meter. */
  public Board(BiFunction<String, String, List<String>> tagsOf) {
    this.tagsOf = tagsOf;
  }

  public Board() {
    this((element, quantity) -> List.of());
  }

  /**
   * Takes any of Gridloop's records. A grid appears with its first topology record.
   *
   * @param loggedMs the record's Kafka timestamp
   */
  public synchronized void accept(String gridId, SpecificRecord record, long loggedMs) {
    GridView view =
        record instanceof TopologyChange change && change.getChange() instanceof ModelPart
            ? grids.computeIfAbsent(gridId, id -> new GridView(id, tagsOf))
            : grids.get(gridId);
    if (view != null) {
      view.accept(record, loggedMs);
    }
  }

  /** For a simulation that runs at its own speed, so that its clock is no fault. */
  public void allowAnyClock() {
    onTrueTime = false;
  }

  /** Says whether the records' source can be reached. */
  public void setConnected(boolean now) {
    connected = now;
  }

  synchronized ObjectNode overview() {
    ObjectNode json = Json.object().put("connected", connected);
    ArrayNode list = json.putArray("grids");
    grids.values().forEach(view -> list.add(view.summary(System.currentTimeMillis(), onTrueTime)));
    return json;
  }

  synchronized Optional<ObjectNode> model(String gridId) {
    return Optional.ofNullable(grids.get(gridId)).map(GridView::modelJson);
  }

  synchronized Optional<ObjectNode> state(String gridId) {
    return Optional.ofNullable(grids.get(gridId))
        .map(view -> view.state(System.currentTimeMillis(), onTrueTime));
  }
}
