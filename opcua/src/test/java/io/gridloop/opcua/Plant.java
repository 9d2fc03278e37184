package io.gridloop.opcua;

import io.gridloop.grid.text.TextFile;
import io.gridloop.scada.TagMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.ManagedNamespaceWithLifecycle;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.nodes.UaFolderNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.nodes.filters.AttributeFilters;
import org.eclipse.milo.opcua.sdk.server.util.SubscriptionModel;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/**
 * One test's variables, on an open server that all tests share. The server's clock stands still
 * until the test calls {@link #tick}, so that the times in measurements are exact.
 */
final class Plant implements AutoCloseable {
  static final Instant START = Instant.parse("2026-03-02T10:00:00Z");
  private static final String NAMESPACE = "urn:plant";
  private static final double SAMPLING_MS = 5;
  private static final AtomicReference<Instant> CLOCK = new AtomicReference<>(START);
  private static final LoopbackServer SHARED = startServer();

  /** A value that a client wrote. */
  record Write(String name, Object value) {}

  private final Nodes nodes = new Nodes();
  private final List<Write> writes = new CopyOnWriteArrayList<>();
  private volatile CompletableFuture<Void> answering = CompletableFuture.completedFuture(null);
  private OpcUaClient client;

  Plant() {
    nodes.startup();
    CLOCK.set(START);
  }

  private static LoopbackServer startServer() {
    LoopbackServer server = new LoopbackServer(LoopbackServer.Offer.OPEN);
    UaVariableNode clock =
        (UaVariableNode)
            server
                .milo
                .getAddressSpaceManager()
                .getManagedNode(NodeIds.Server_ServerStatus_CurrentTime)
                .orElseThrow();
    clock.setMinimumSamplingInterval(SAMPLING_MS);
    clock
        .getFilterChain()
        .addFirst(
            AttributeFilters.getValue(
                context -> new DataValue(new Variant(new DateTime(CLOCK.get())))));
    return server;
  }

  /** The id of a node, as a tag map gives it. */
  static String node(String name) {
    return "nsu=" + NAMESPACE + ";s=" + name;
  }

  /**
   * Writes and reads a tag map. Each row starts with a tag, whose node is the variable of that
   * name.
   *
   * @param columns those after the tag
   */
  static TagMap tags(Path folder, String columns, String... rows) throws IOException {
    Stream<String> lines =
        Stream.of(rows).map(row -> node(row.substring(0, row.indexOf(','))) + "," + row);
    return new TagMap(
        TextFile.of(
            Files.write(
                folder.resolve("tags.csv"),
                Stream.concat(Stream.of("node,tag," + columns), lines).toList())));
  }

  Server server() {
    return new Server(SHARED.url, Optional.empty(), Optional.empty());
  }

  /** A session, which is opened on first use. */
  OpcUaClient client() {
    if (client == null) {
      client = server().connect();
    }
    return client;
  }

  /** Adds a folder. A name such as {@code a/b} puts it in the folder {@code a}. */
  void folder(String name) {
    nodes.add(
        name,
        new UaFolderNode(
            nodes.context(), nodes.id(name), nodes.browseName(name), LocalizedText.english(name)),
        NodeIds.Organizes);
  }

  /** Adds a variable that can only be read. */
  UaVariableNode meter(String name, Object value) {
    return variable(name, NodeIds.BaseDataType, value, NodeIds.HasComponent);
  }

  /** Adds a property of another node, such as its unit. */
  void property(String name, Object value) {
    variable(name, NodeIds.BaseDataType, value, NodeIds.HasProperty);
  }

  /** Adds a variable that can be written, and whose writes are kept. */
  UaVariableNode input(String name, NodeId type) {
    UaVariableNode node = variable(name, type, null, NodeIds.HasComponent);
    allow(node, AccessLevel.READ_WRITE);
    node.getFilterChain()
        .addFirst(
            AttributeFilters.setValue(
                (context, value) -> {
                  answering.join();
                  writes.add(new Write(name, value.value().value()));
                }));
    return node;
  }

  /** Makes a variable refuse every write. */
  static void lock(UaVariableNode node) {
    allow(node, AccessLevel.READ_ONLY);
  }

  private static void allow(UaVariableNode node, Set<AccessLevel> access) {
    node.setAccessLevel(AccessLevel.toValue(access));
    node.setUserAccessLevel(AccessLevel.toValue(access));
  }

  private UaVariableNode variable(String name, NodeId type, Object value, NodeId reference) {
    UaVariableNode node =
        new UaVariableNode.UaVariableNodeBuilder(nodes.context())
            .setNodeId(nodes.id(name))
            .setBrowseName(nodes.browseName(name))
            .setDisplayName(LocalizedText.english(name))
            .setDataType(type)
            .setTypeDefinition(NodeIds.BaseDataVariableType)
            .setMinimumSamplingInterval(SAMPLING_MS)
            .setValue(new DataValue(new Variant(value)))
            .build();
    nodes.add(name, node, reference);
    return node;
  }

  /** Makes a node appear in a second folder too. */
  void link(String folder, UaVariableNode node) {
    node.addReference(
        new Reference(node.getNodeId(), NodeIds.Organizes, nodes.id(folder).expanded(), false));
  }

  /** In the order in which the server took them. */
  List<Write> writes() {
    return List.copyOf(writes);
  }

  /** Leaves every write unanswered until the test ends. */
  void hangOnWrites() {
    answering = new CompletableFuture<>();
  }

  /** Moves the server's clock on by a second, and returns its new time. */
  Instant tick() {
    return jump(Duration.ofSeconds(1));
  }

  Instant jump(Duration step) {
    return CLOCK.updateAndGet(time -> time.plus(step));
  }

  @Override
  public void close() {
    answering.complete(null);
    if (client != null) {
      Server.close(client);
    }
    nodes.shutdown();
  }

  private static final class Nodes extends ManagedNamespaceWithLifecycle {
    private final SubscriptionModel sampling;

    Nodes() {
      super(SHARED.milo, NAMESPACE);
      sampling = new SubscriptionModel(SHARED.milo, this);
      getLifecycleManager().addLifecycle(sampling);
    }

    UaNodeContext context() {
      return getNodeContext();
    }

    NodeId id(String name) {
      return newNodeId(name);
    }

    QualifiedName browseName(String name) {
      return newQualifiedName(name.substring(name.lastIndexOf('/') + 1));
    }

    void add(String name, UaNode node, NodeId reference) {
      NodeId parent =
          name.contains("/") ? id(name.substring(0, name.lastIndexOf('/'))) : NodeIds.ObjectsFolder;
      getNodeManager().addNode(node);
      node.addReference(new Reference(node.getNodeId(), reference, parent.expanded(), false));
    }

    @Override
    public void onDataItemsCreated(List<DataItem> items) {
      sampling.onDataItemsCreated(items);
    }

    @Override
    public void onDataItemsModified(List<DataItem> items) {
      sampling.onDataItemsModified(items);
    }

    @Override
    public void onDataItemsDeleted(List<DataItem> items) {
      sampling.onDataItemsDeleted(items);
    }

    @Override
    public void onMonitoringModeChanged(List<MonitoredItem> items) {
      sampling.onMonitoringModeChanged(items);
    }
  }
}
