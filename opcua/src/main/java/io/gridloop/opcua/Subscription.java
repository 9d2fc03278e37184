package io.gridloop.opcua;

import static java.util.Objects.requireNonNull;

import io.gridloop.job.Failure;
import io.gridloop.job.Text;
import io.gridloop.scada.Positions;
import io.gridloop.scada.TagMap;
import io.gridloop.scada.messages.SampleReader;
import io.gridloop.schemas.AvroSerde;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.subscriptions.MonitoredItemServiceOperationResult;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;

/**
 * One session's subscription to the tags, and the measurements that its notifications make.
 *
 * <p>A server reports changes only. Its clock is subscribed to as well, and each tick is a
 * heartbeat of every source: what has not been reported by then still holds. So a server that hangs
 * goes stale.
 */
final class Subscription implements OpcUaSubscription.SubscriptionListener {
  private static final Instant EARLIEST = Instant.parse("1990-01-01T00:00:00Z");
  private static final Duration MIN_SILENCE = Duration.ofSeconds(5);

  private final String gridId;
  private final Duration interval;
  private final Positions positions;
  private final Map<TagMap.Tag, DataValue> latest = new LinkedHashMap<>();
  private final Set<TagMap.Tag> changed = new LinkedHashSet<>();
  private final List<String> refused = new ArrayList<>();
  private @Nullable Instant serverTime;
  private long tickNs = System.nanoTime();
  private boolean ticked;
  private boolean broken;

  /** Throws if the server has none of the nodes. */
  Subscription(
      OpcUaClient client, TagMap tags, String gridId, Duration interval, Positions positions)
      throws UaException {
    this.gridId = gridId;
    this.interval = interval;
    this.positions = positions;
    OpcUaSubscription subscription = new OpcUaSubscription(client, (double) interval.toMillis());
    subscription.setSubscriptionListener(this);
    subscription.create();
    for (TagMap.Tag tag : tags.tags()) {
      if (tag.quantity().isPresent()) {
        subscription.addMonitoredItem(item(Server.resolve(client, tag.node()), tag));
      }
    }
    for (MonitoredItemServiceOperationResult result : subscription.createMonitoredItems()) {
      if (!result.isGood()) {
        refused.add(
            ((TagMap.Tag) result.monitoredItem().getUserObject().orElseThrow()).name()
                + " ("
                + Server.name(result.operationResult().orElse(result.serviceResult()))
                + ")");
      }
    }
    if (refused.size() == subscription.getMonitoredItems().size()) {
      throw new Failure("the server has none of the tag map's nodes: " + Text.some(refused, 3));
    }
    // Last, so that its first tick comes after every first value.
    subscription.addMonitoredItem(item(NodeIds.Server_ServerStatus_CurrentTime, this));
    if (!subscription
        .createMonitoredItems(item -> item.getUserObject().orElseThrow() == this)
        .get(0)
        .isGood()) {
      throw new Failure("the server does not let its clock be subscribed to");
    }
    tickNs = System.nanoTime();
  }

  private OpcUaMonitoredItem item(NodeId node, Object owner) {
    OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(node);
    item.setSamplingInterval(owner == this ? interval.toMillis() / 2.0 : 0);
    item.setUserObject(owner);
    return item;
  }

  /** The tags that the server will not report, each with its reason. */
  List<String> refused() {
    return refused;
  }

  @Override
  public synchronized void onDataReceived(
      OpcUaSubscription subscription, List<OpcUaMonitoredItem> items, List<DataValue> values) {
    for (int i = 0; i < items.size(); i++) {
      if (items.get(i).getUserObject().orElseThrow() instanceof TagMap.Tag tag) {
        latest.put(tag, values.get(i));
        changed.add(tag);
      } else if (values.get(i).value().value() instanceof DateTime time) {
        serverTime = time.getJavaInstant();
        tickNs = System.nanoTime();
        ticked = true;
      }
    }
  }

  /** A change that was lost would be vouched for by every later heartbeat. */
  @Override
  public synchronized void onNotificationDataLost(OpcUaSubscription subscription) {
    broken = true;
  }

  @Override
  public synchronized void onTransferFailed(OpcUaSubscription subscription, StatusCode status) {
    broken = true;
  }

  @Override
  public synchronized void onStatusChanged(OpcUaSubscription subscription, StatusCode status) {
    broken |= status.isBad();
  }

  synchronized boolean isLost() {
    return broken
        || System.nanoTime() - tickNs > Math.max(MIN_SILENCE.toNanos(), 4 * interval.toNanos());
  }

  /** On the server's clock, which is the grid's. Empty before its first tick. */
  synchronized Optional<Instant> now() {
    return Optional.ofNullable(serverTime).map(time -> time.plusNanos(System.nanoTime() - tickNs));
  }

  /** What has changed up to a new tick, or all values; nothing if there has been no tick. */
  synchronized Map<SampleReader.Origin, Measurement> take(boolean all) {
    Map<SampleReader.Origin, Measurement> measurements = new LinkedHashMap<>();
    if (!ticked || broken) {
      return measurements;
    }
    Instant tick = requireNonNull(serverTime);
    Map<TagMap.Tag, Double> numbers = new HashMap<>();
    latest.forEach(
        (tag, value) -> {
          // A change of the last interval may still be on its way.
          measurements.computeIfAbsent(
              origin(tag),
              origin ->
                  new Measurement(
                      origin.source(),
                      new ArrayList<>(),
                      tick.minus(interval),
                      AvroSerde.FORMAT_VERSION));
          if (all || changed.contains(tag)) {
            numbers.put(tag, number(tag, value));
          }
        });
    latest.forEach(
        (tag, value) -> {
          Double number = numbers.get(tag);
          if (number != null) {
            requireNonNull(measurements.get(origin(tag)))
                .getReadings()
                .add(
                    reading(
                        tag,
                        value,
                        tag.isPosition() ? positions.settle(tag, number) : number,
                        tick));
          }
        });
    changed.clear();
    ticked = false;
    return measurements;
  }

  private SampleReader.Origin origin(TagMap.Tag tag) {
    return new SampleReader.Origin(
        tag.grid().isEmpty() ? gridId : tag.grid(),
        tag.source().isEmpty() ? "opcua" : tag.source());
  }

  private double number(TagMap.Tag tag, DataValue value) {
    Object held = value.value().value();
    double number =
        held instanceof Number plain ? Double.parseDouble(plain.toString()) : Double.NaN;
    if (!tag.isPosition()) {
      return tag.convert(number);
    }
    return value.statusCode().isGood()
        ? positions.read(
            tag,
            held instanceof LocalizedText name ? String.valueOf(name.text()) : String.valueOf(held),
            number)
        : Double.NaN;
  }

  private static Reading reading(TagMap.Tag tag, DataValue value, double number, Instant tick) {
    Quality quality =
        !Double.isFinite(number) || value.statusCode().isBad()
            ? Quality.BAD
            : value.statusCode().isGood() ? Quality.GOOD : Quality.UNCERTAIN;
    // A value that turns bad may keep its source time, and must still count as news.
    Instant time =
        quality != Quality.GOOD
            ? tick
            : Stream.of(value.sourceTime(), value.serverTime())
                .filter(Objects::nonNull)
                .map(DateTime::getJavaInstant)
                .filter(EARLIEST::isBefore)
                .findFirst()
                .orElse(tick);
    return new Reading(tag.element(), tag.quantity().orElseThrow(), number, time, quality);
  }
}
