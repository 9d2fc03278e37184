package io.gridloop.grid.cases.iidm;

import com.powsybl.iidm.network.Bus;
import com.powsybl.iidm.network.BusbarSection;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Switch;
import com.powsybl.iidm.network.SwitchKind;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.SubstationPosition;
import io.gridloop.grid.Range;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.cases.draft.DraftBus;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The buses of an IIDM network, with its breakers between them. Disconnectors are taken as they
 * stand. Of the buses that the file's closed breakers join, the one whose id they go by comes
 * first.
 */
final class IidmNodes {
  private final Draft draft;

  /** By the id in the bus-breaker view. */
  private final Map<String, DraftBus> nodes = new HashMap<>();

  /** By the id in the bus view. */
  private final Map<String, DraftBus> hubs = new HashMap<>();

  /** The nodes that are in the bus view, or that one breaker would bring into it. */
  private final Set<String> reachable = new HashSet<>();

  private final Set<String> mainArea = new HashSet<>();

  IidmNodes(Network network, Draft draft) {
    this.draft = draft;
    for (Switch each : network.getSwitches()) {
      if (each.getVoltageLevel().getTopologyKind() == TopologyKind.NODE_BREAKER) {
        each.setRetained(each.isRetained() || each.getKind() != SwitchKind.DISCONNECTOR);
        if (!each.isRetained()) {
          draft.tally("disconnectors are taken as they stand", each.getId());
        }
      }
    }
    network.getBusView().getBuses().forEach(this::addMerged);
    Set<String> merged = Set.copyOf(nodes.keySet());
    reachable.addAll(merged);
    for (VoltageLevel level : network.getVoltageLevels()) {
      for (Switch breaker : level.getBusBreakerView().getSwitches()) {
        Bus from = level.getBusBreakerView().getBus1(breaker.getId());
        Bus to = level.getBusBreakerView().getBus2(breaker.getId());
        if (!from.getId().equals(to.getId())) {
          draft.add(
              io.gridloop.grid.Branch.breaker(
                  breaker.getId(), nodeOf(from).id(), nodeOf(to).id(), !breaker.isOpen()));
          if (merged.contains(from.getId()) || merged.contains(to.getId())) {
            reachable.addAll(List.of(from.getId(), to.getId()));
          }
        }
      }
    }
  }

  /** A merged bus goes by the first of the file's own buses, or busbar sections, in it. */
  private void addMerged(Bus merged) {
    List<Bus> parts =
        merged
            .getVoltageLevel()
            .getBusBreakerView()
            .getBusStreamFromBusViewBusId(merged.getId())
            .sorted(
                Comparator.comparing((Bus part) -> ownId(part).isEmpty())
                    .thenComparing(part -> ownId(part).orElse(""))
                    .thenComparing(part -> !part.getId().equals(merged.getId()))
                    .thenComparing(Bus::getId))
            .toList();
    for (Bus part : parts) {
      DraftBus node =
          add(
              part,
              ownId(part).orElse(hubs.containsKey(merged.getId()) ? part.getId() : merged.getId()));
      node.setVoltage(merged.getV() / node.kv(), merged.getAngle());
      hubs.putIfAbsent(merged.getId(), node);
      if (merged.isInMainSynchronousComponent()) {
        mainArea.add(node.id());
      }
    }
  }

  private static Optional<String> ownId(Bus part) {
    return part.getVoltageLevel().getTopologyKind() == TopologyKind.BUS_BREAKER
        ? Optional.of(part.getId())
        : part.getConnectedTerminalStream()
            .map(terminal -> terminal.getConnectable())
            .filter(BusbarSection.class::isInstance)
            .map(section -> section.getId())
            .sorted()
            .findFirst();
  }

  private DraftBus nodeOf(Bus part) {
    DraftBus node = nodes.get(part.getId());
    return node != null ? node : add(part, ownId(part).orElse(part.getId()));
  }

  private DraftBus add(Bus part, String id) {
    VoltageLevel level = part.getVoltageLevel();
    double kv = level.getNominalV();
    DraftBus node = draft.addBus(id, level.getNameOrId(), kv);
    node.setLimits(
        new Range(
            level.getLowVoltageLimit() > 0
                ? level.getLowVoltageLimit() / kv
                : Double.NEGATIVE_INFINITY,
            level.getHighVoltageLimit() > 0
                ? level.getHighVoltageLimit() / kv
                : Double.POSITIVE_INFINITY));
    level
        .getSubstation()
        .map(site -> site.<SubstationPosition>getExtension(SubstationPosition.class))
        .ifPresent(
            place ->
                node.setLocation(
                    place.getCoordinate().getLatitude(), place.getCoordinate().getLongitude()));
    nodes.put(part.getId(), node);
    return node;
  }

  /** Where a terminal is, or would be if it were connected; empty if it has no such place. */
  Optional<DraftBus> at(Terminal terminal) {
    return attached(terminal)
        .or(
            () ->
                Optional.ofNullable(terminal.getBusView().getConnectableBus())
                    .map(bus -> hubs.get(bus.getId())));
  }

  /** Empty unless the terminal is connected, or only an open breaker keeps it from that. */
  Optional<DraftBus> attached(Terminal terminal) {
    return Optional.ofNullable(terminal.getBusBreakerView().getBus())
        .map(Bus::getId)
        .filter(reachable::contains)
        .map(nodes::get);
  }

  /** Whether the bus is in the largest synchronous area. */
  boolean isInMainArea(String bus) {
    return mainArea.contains(bus);
  }

  /** A bus that the file only implies: a star point, or a boundary. It has no voltage limits. */
  DraftBus addBeside(String id, double kv, Optional<DraftBus> near) {
    DraftBus node = draft.addBus(id, "", kv);
    node.setVoltage(Double.NaN, near.map(DraftBus::angleDeg).orElse(0.0));
    return node;
  }
}
