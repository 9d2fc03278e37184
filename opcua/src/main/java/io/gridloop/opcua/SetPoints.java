package io.gridloop.opcua;

import static java.util.Objects.requireNonNull;

import io.gridloop.grid.InputException;
import io.gridloop.grid.text.Table;
import io.gridloop.job.Failure;
import io.gridloop.scada.TagMap;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.SetPoint;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/** One session's writing to the plant: commands, and the watchdog. */
final class SetPoints {
  private static final Duration MAX_WAIT = Duration.ofSeconds(2);

  /** The watchdog counts up to this and starts again, so that it fits any node of 16 bits. */
  private static final int WATCHDOG_WRAP = 30_000;

  /** The span of OPC UA's times. */
  private static final long FIRST_TIME_MS = Instant.parse("1601-01-01T00:00:00Z").toEpochMilli();

  private static final long LAST_TIME_MS = Instant.parse("9999-12-31T23:59:59Z").toEpochMilli();

  private record Target(TagMap.Tag tag, NodeId node, NodeId type) {}

  private record Key(String gridId, TagMap.Output.Kind kind, String unit) {}

  private final OpcUaClient client;
  private final Map<Key, Target> targets = new HashMap<>();

  /** Throws {@link Failure} unless the server has every node, with a plain type of number. */
  SetPoints(OpcUaClient client, TagMap tags, String gridId) throws UaException {
    this.client = client;
    for (TagMap.Output output : tags.outputs()) {
      TagMap.Tag tag = output.tag();
      NodeId node = Server.resolve(client, tag.node());
      DataValue type =
          requireNonNull(
              client
                  .read(
                      0,
                      TimestampsToReturn.Neither,
                      List.of(
                          new ReadValueId(
                              node, AttributeId.DataType.uid(), null, QualifiedName.NULL_VALUE)))
                  .getResults())[0];
      if (!(type.value().value() instanceof NodeId id) || variant(id, 0).isEmpty()) {
        throw new Failure(
            "the tag '"
                + tag.name()
                + "' cannot be written: "
                + (type.statusCode().isGood()
                    ? "its node holds no plain number"
                    : Server.name(type.statusCode())));
      }

      if (targets.put(
              new Key(
                  tag.grid().isEmpty() ? gridId : tag.grid(),
                  output.kind(),
                  output.kind().isOfElement() ? tag.element() : ""),
              new Target(tag, node, id))
          != null) {
        throw new InputException(
            "the tag '" + tag.name() + "' is written with the same value as an earlier one");
      }
    }
  }

  /**
   * Returns what was not written, and why. The sequence goes last, so that the plant can take it as
   * the sign that the rest is there.
   *
   * @param left until the command expires
   * @throws UaException if the server does not answer in that time
   */
  List<String> write(String gridId, AgcCommand command, Duration left) throws UaException {
    Map<Key, Double> values = new LinkedHashMap<>();
    for (SetPoint setPoint : command.getSetPoints()) {
      if (setPoint.getPMw() != null) {
        values.put(
            new Key(gridId, TagMap.Output.Kind.SET_P_MW, setPoint.getGenerator()),
            setPoint.getPMw());
      }
      if (setPoint.getVTargetPu() != null) {
        values.put(
            new Key(gridId, TagMap.Output.Kind.SET_V_PU, setPoint.getGenerator()),
            setPoint.getVTargetPu());
      }
    }
    command
        .getDeviceSetPoints()
        .forEach(
            setPoint ->
                values.put(
                    new Key(gridId, TagMap.Output.Kind.SET_POSITION, setPoint.getDevice()),
                    setPoint.getPosition()));
    List<String> faults =
        new ArrayList<>(
            values.keySet().stream()
                .filter(key -> !targets.containsKey(key))
                .map(key -> key.unit() + " has no " + Table.key(key.kind().name()) + " tag")
                .toList());
    values.put(
        new Key(gridId, TagMap.Output.Kind.EXPIRES_AT, ""),
        (double) command.getExpiresAt().toEpochMilli());
    values.put(new Key(gridId, TagMap.Output.Kind.SEQUENCE, ""), (double) command.getSequence());
    faults.addAll(write(values, left.compareTo(MAX_WAIT) < 0 ? left : MAX_WAIT));
    return faults;
  }

  /** Returns what was not written, and why. */
  List<String> beat(long count) throws UaException {
    return write(
        targets.entrySet().stream()
            .filter(target -> target.getKey().kind() == TagMap.Output.Kind.WATCHDOG)
            .collect(
                Collectors.toMap(
                    Map.Entry::getKey,
                    target ->
                        (double)
                            (count
                                % (target.getValue().type().equals(NodeIds.Boolean)
                                    ? 2
                                    : WATCHDOG_WRAP)))),
        MAX_WAIT);
  }

  private List<String> write(Map<Key, Double> values, Duration patience) throws UaException {
    List<String> faults = new ArrayList<>();
    List<Target> written = new ArrayList<>();
    List<DataValue> data = new ArrayList<>();
    values.forEach(
        (key, value) -> {
          Target target = targets.get(key);
          if (target != null) {
            double number = (value - target.tag().offset()) / target.tag().scale();
            variant(target.type(), number)
                .ifPresentOrElse(
                    variant -> {
                      written.add(target);
                      data.add(DataValue.valueOnly(variant));
                    },
                    () -> faults.add(target.tag().name() + " cannot hold " + number));
          }
        });
    if (!written.isEmpty()) {
      List<StatusCode> results =
          Server.await(
              client.writeValuesAsync(written.stream().map(Target::node).toList(), data), patience);
      IntStream.range(0, results.size())
          .filter(i -> !results.get(i).isGood())
          .forEach(
              i ->
                  faults.add(
                      written.get(i).tag().name()
                          + " was refused with "
                          + Server.name(results.get(i))));
    }
    return faults;
  }

  /** Empty if the type cannot hold the number. A time is given in epoch milliseconds. */
  static Optional<Variant> variant(NodeId type, double number) {
    long whole = Math.round(number);
    Object value = null;
    if (type.equals(NodeIds.Double) || type.equals(NodeIds.Number)) {
      value = number;
    } else if (type.equals(NodeIds.Float) && Math.abs(number) <= 1 << 24) {
      value = (float) number;
    } else if (type.equals(NodeIds.Int16) && whole == (short) whole) {
      value = (short) whole;
    } else if (type.equals(NodeIds.Int32) && whole == (int) whole) {
      value = (int) whole;
    } else if (type.equals(NodeIds.Int64) && number >= -0x1p63 && number < 0x1p63) {
      value = whole;
    } else if (type.equals(NodeIds.UInt16) && whole >>> 16 == 0) {
      value = UShort.valueOf((int) whole);
    } else if (type.equals(NodeIds.UInt32) && whole >>> 32 == 0) {
      value = UInteger.valueOf(whole);
    } else if (type.equals(NodeIds.UInt64) && whole >= 0 && number < 0x1p64) {
      // Math.round stops at the largest long. A double beyond that is whole already.
      value =
          number < 0x1p63
              ? ULong.valueOf(whole)
              : ULong.valueOf(new BigDecimal(number).toBigInteger());
    } else if (type.equals(NodeIds.Boolean) && (number == 0 || number == 1)) {
      value = number == 1;
    } else if ((type.equals(NodeIds.DateTime) || type.equals(NodeIds.UtcTime))
        && whole >= FIRST_TIME_MS
        && whole <= LAST_TIME_MS) {
      value = new DateTime(Instant.ofEpochMilli(whole));
    }
    return Double.isFinite(number)
        ? Optional.ofNullable(value).map(Variant::new)
        : Optional.empty();
  }
}
