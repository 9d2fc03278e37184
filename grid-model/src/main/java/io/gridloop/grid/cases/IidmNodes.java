package io.gridloop.grid.cases;

import com.powsybl.iidm.network.BusbarSection;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Range;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * The buses of an IIDM network, while loads and shunts are gathered on them. Closed switches merge
 * nodes.
 */
final class IidmNodes {
  /** One bus in the making. */
  static final class Node {
    final String id;
    final double kv;
    final boolean inService;
    private final String name;
    private final Range limitsPu;
    private final double voltagePu;
    private final double angleDeg;
    private Complex load = Complex.ZERO;
    private Complex shunt = Complex.ZERO;

    private Node(
        String id,
        String name,
        double kv,
        Range limitsPu,
        double voltagePu,
        double angleDeg,
        boolean inService) {
      this.id = id;
      this.name = name.substring(0, Math.min(name.length(), 256));
      this.kv = kv;
      this.limitsPu = limitsPu;
      this.voltagePu = voltagePu;
      this.angleDeg = angleDeg;
      this.inService = inService;
    }

    /** The voltage that the file holds, if it was solved. */
    OptionalDouble solvedPu() {
      return voltagePu > 0 ? OptionalDouble.of(voltagePu) : OptionalDouble.empty();
    }

    void addLoad(double mw, double mvar) {
      load = load.add(new Complex(mw, mvar));
    }

    /** Conductance and susceptance, as MW and MVAr at 1 pu. */
    void addShunt(Complex admittance) {
      shunt = shunt.add(admittance);
    }

    private Bus toBus() {
      return new Bus(
          id,
          name,
          kv,
          load.getReal(),
          load.getImaginary(),
          shunt.getReal(),
          shunt.getImaginary(),
          limitsPu,
          solvedPu().orElse(1),
          Double.isNaN(angleDeg) ? 0 : angleDeg,
          inService);
    }
  }

  private final Map<String, Node> byViewId = new LinkedHashMap<>();

  /** Only the largest synchronous area is in service. */
  IidmNodes(Network network) {
    for (com.powsybl.iidm.network.Bus bus : network.getBusView().getBuses()) {
      VoltageLevel level = bus.getVoltageLevel();
      double kv = level.getNominalV();
      Range limits =
          new Range(
              level.getLowVoltageLimit() > 0
                  ? level.getLowVoltageLimit() / kv
                  : Double.NEGATIVE_INFINITY,
              level.getHighVoltageLimit() > 0
                  ? level.getHighVoltageLimit() / kv
                  : Double.POSITIVE_INFINITY);
      byViewId.put(
          bus.getId(),
          new Node(
              ownId(bus),
              level.getNameOrId(),
              kv,
              limits,
              bus.getV() / kv,
              bus.getAngle(),
              bus.isInMainSynchronousComponent()));
    }
  }

  /** A merged bus goes by the first of the file's own buses, or busbar sections, in it. */
  private static String ownId(com.powsybl.iidm.network.Bus bus) {
    VoltageLevel level = bus.getVoltageLevel();
    Stream<String> ids =
        level.getTopologyKind() == TopologyKind.BUS_BREAKER
            ? level
                .getBusBreakerView()
                .getBusStreamFromBusViewBusId(bus.getId())
                .map(own -> own.getId())
            : bus.getConnectedTerminalStream()
                .map(terminal -> terminal.getConnectable())
                .filter(BusbarSection.class::isInstance)
                .map(section -> section.getId());
    return ids.sorted().findFirst().orElse(bus.getId());
  }

  /** Where a terminal is, or would be if it were connected; empty if it has no such place. */
  Optional<Node> at(Terminal terminal) {
    com.powsybl.iidm.network.Bus bus = terminal.getBusView().getBus();
    return Optional.ofNullable(bus == null ? terminal.getBusView().getConnectableBus() : bus)
        .map(found -> byViewId.get(found.getId()));
  }

  /** Empty unless the terminal is connected. */
  Optional<Node> connected(Terminal terminal) {
    return terminal.getBusView().getBus() == null ? Optional.empty() : at(terminal);
  }

  /** A bus that the file only implies: a star point, or a boundary. It has no voltage limits. */
  Node addBeside(String id, double kv, Optional<Node> near) {
    return byViewId.computeIfAbsent(
        id,
        unused ->
            new Node(
                id,
                "",
                kv,
                Range.UNLIMITED,
                1,
                near.map(node -> node.angleDeg).orElse(0.0),
                near.map(node -> node.inService).orElse(false)));
  }

  List<Bus> buses() {
    return byViewId.values().stream().map(Node::toBus).toList();
  }
}
