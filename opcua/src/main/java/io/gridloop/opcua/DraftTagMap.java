package io.gridloop.opcua;

import static java.util.Objects.requireNonNull;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.text.Table;
import io.gridloop.job.CsvFile;
import io.gridloop.job.Stop;
import io.gridloop.schemas.avro.Quantity;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseResultMask;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;

/**
 * Browses a server's variables into a tag map, whose elements and quantities the user then fills
 * in.
 */
public final class DraftTagMap {
  private static final int MAX_NODES = 200_000;
  private static final int MAX_DEPTH = 32;
  private static final int PER_REQUEST = 50;
  private static final List<String> HEADER =
      List.of(
          "tag", "node", "element", "quantity", "scale", "offset", "states", "value now", "access");

  private record Found(NodeId node, List<String> path) {}

  private final OpcUaClient client;
  private final Stop stop;
  private final Set<NodeId> seen = new HashSet<>();
  private final List<Found> variables = new ArrayList<>();

  private DraftTagMap(OpcUaClient client, Stop stop) {
    this.client = client;
    this.stop = stop;
  }

  /**
   * Returns how many rows were written.
   *
   * @param under the node to start from; by default all but the server's own
   * @param grid whose elements are looked for in each node's path
   */
  public static int write(
      Server server, Optional<String> under, Optional<Grid> grid, Path file, Stop stop) {
    under.ifPresent(Server::parse);
    OpcUaClient client = server.connect();
    try {
      DraftTagMap draft = new DraftTagMap(client, stop);
      draft.browse(under.map(node -> Server.resolve(client, node)).orElse(NodeIds.ObjectsFolder));
      List<List<String>> rows = draft.rows(grid);
      CsvFile.write(file, HEADER, rows);
      return rows.size();
    } catch (UaException e) {
      throw server.explain(e);
    } finally {
      Server.close(client);
    }
  }

  private void browse(NodeId root) throws UaException {
    Deque<Found> open = new ArrayDeque<>(List.of(new Found(root, List.of())));
    while (!open.isEmpty()) {
      stop.check();
      Found parent = open.removeFirst();
      BrowseResult result =
          client.browse(
              new BrowseDescription(
                  parent.node(),
                  BrowseDirection.Forward,
                  NodeIds.HierarchicalReferences,
                  true,
                  UInteger.valueOf(NodeClass.Object.getValue() | NodeClass.Variable.getValue()),
                  UInteger.valueOf(BrowseResultMask.All.getValue())));
      if (parent.path().isEmpty() && result.getStatusCode().isBad()) {
        throw new UaException(result.getStatusCode());
      }
      while (true) {
        for (ReferenceDescription child :
            Objects.requireNonNullElse(result.getReferences(), new ReferenceDescription[0])) {
          add(parent, child).ifPresent(open::add);
        }
        if (result.getContinuationPoint().isNullOrEmpty()) {
          break;
        }
        result =
            requireNonNull(
                client.browseNext(false, List.of(result.getContinuationPoint())).getResults())[0];
      }
    }
  }

  /** Returns the child if it is to be browsed in turn. */
  private Optional<Found> add(Found parent, ReferenceDescription child) {
    NodeId node = child.getNodeId().toNodeId(client.getNamespaceTable()).orElse(NodeId.NULL_VALUE);
    if (node.getNamespaceIndex().intValue() == 0
        || child.getReferenceTypeId().equals(NodeIds.HasProperty)
        || !seen.add(node)) {
      return Optional.empty();
    }
    if (seen.size() > MAX_NODES || parent.path().size() == MAX_DEPTH) {
      throw new InputException(
          "the server has more than "
              + MAX_NODES
              + " nodes, or more than "
              + MAX_DEPTH
              + " levels; choose a part with --under");
    }
    Found found =
        new Found(
            node,
            Stream.concat(
                    parent.path().stream(), Stream.of(String.valueOf(child.getBrowseName().name())))
                .toList());
    if (child.getNodeClass() == NodeClass.Variable) {
      variables.add(found);
    }
    return Optional.of(found);
  }

  private List<List<String>> rows(Optional<Grid> grid) throws UaException {
    List<List<String>> rows = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (int from = 0; from < variables.size(); from += PER_REQUEST) {
      stop.check();
      List<Found> batch = variables.subList(from, Math.min(variables.size(), from + PER_REQUEST));
      DataValue[] read =
          requireNonNull(
              client
                  .read(
                      0,
                      TimestampsToReturn.Neither,
                      batch.stream()
                          .flatMap(
                              found ->
                                  Stream.of(AttributeId.Value, AttributeId.UserAccessLevel)
                                      .map(
                                          attribute ->
                                              new ReadValueId(
                                                  found.node(),
                                                  attribute.uid(),
                                                  null,
                                                  QualifiedName.NULL_VALUE)))
                          .toList())
                  .getResults());
      for (int i = 0; i < batch.size(); i++) {
        Found found = batch.get(i);
        Object value = read[2 * i].value().value();
        if (value == null
            || value instanceof Number
            || value instanceof Boolean
            || value instanceof String
            || value instanceof DateTime) {
          String node = lasting(found.node());
          String name = String.join(".", found.path());
          List<String> guess =
              grid.flatMap(model -> guess(model, found.path())).orElse(List.of("", ""));
          boolean writable =
              read[2 * i + 1].value().value() instanceof Number level
                  && (level.intValue() & 2) != 0;
          String shown =
              value == null
                  ? Server.name(read[2 * i].statusCode())
                  : value instanceof DateTime time
                      ? time.getJavaInstant().toString()
                      : value.toString();
          rows.add(
              List.of(
                  names.add(name) ? name : node,
                  node,
                  guess.get(0),
                  guess.get(1),
                  "",
                  "",
                  "",
                  shown.substring(0, Math.min(shown.length(), 100)),
                  writable ? "read and write" : "read"));
        }
      }
    }
    return rows;
  }

  /** By its namespace's name, since the index may change when the server restarts. */
  private String lasting(NodeId node) {
    return node.expanded(client.getNamespaceTable()).toParseableString();
  }

  /** The element and the quantity, if the path spells out both. */
  private static Optional<List<String>> guess(Grid grid, List<String> path) {
    String last = Table.key(path.get(path.size() - 1));
    boolean isQuantity =
        Arrays.stream(Quantity.values())
            .anyMatch(
                quantity -> quantity != Quantity.UNKNOWN && quantity.name().equalsIgnoreCase(last));
    return path.stream()
        .filter(
            part -> isQuantity && (grid.ordinalOf(part) >= 0 || grid.devices().indexOf(part) >= 0))
        .reduce((outer, inner) -> inner)
        .map(element -> List.of(element, last));
  }
}
