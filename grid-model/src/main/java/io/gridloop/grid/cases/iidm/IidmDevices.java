package io.gridloop.grid.cases.iidm;

import com.powsybl.iidm.network.Battery;
import com.powsybl.iidm.network.HvdcLine;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.PhaseTapChanger;
import com.powsybl.iidm.network.RatioTapChanger;
import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.ShuntCompensatorLinearModel;
import com.powsybl.iidm.network.TapChanger;
import io.gridloop.grid.Device;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.cases.draft.DraftBus;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the devices of PowSyBl's model. A tap changer's steps are taken to be all of their mean
 * size.
 */
record IidmDevices(Network network, IidmNodes nodes, Draft draft, Map<String, Double> tapRatios) {

  private void addTaps(
      String branch, @Nullable RatioTapChanger ratio, @Nullable PhaseTapChanger phase) {
    double tapRatio = tapRatios.getOrDefault(branch, 1.0);
    if (ratio != null) {
      add(
          branch,
          Device.Kind.TAP_CHANGER,
          ratio,
          position ->
              tapRatio * ratio.getCurrentStep().getRho() / ratio.getStep(position).getRho());
    }
    if (phase != null) {
      add(
          branch,
          Device.Kind.PHASE_SHIFTER,
          phase,
          position -> -phase.getStep(position).getAlpha());
    }
  }

  private void add(
      String branch,
      Device.Kind kind,
      TapChanger<?, ?, ?, ?> changer,
      IntToDoubleFunction valueAt) {
    int low = changer.getLowTapPosition();
    int high = changer.getHighTapPosition();
    double size = (valueAt.applyAsDouble(high) - valueAt.applyAsDouble(low)) / (high - low);
    draft.addStepped(
        branch.strip() + (kind == Device.Kind.TAP_CHANGER ? "_tap" : "_shift"),
        kind,
        branch,
        size,
        (low - changer.getTapPosition()) * size,
        (high - changer.getTapPosition()) * size);
  }

  /** Of every transformer. Call once the branches are there. */
  void addTaps() {
    network
        .getTwoWindingsTransformers()
        .forEach(
            unit -> addTaps(unit.getId(), unit.getRatioTapChanger(), unit.getPhaseTapChanger()));
    network
        .getThreeWindingsTransformers()
        .forEach(
            unit ->
                unit.getLegs()
                    .forEach(
                        leg ->
                            addTaps(
                                unit.getId() + "_leg_" + leg.getSide().getNum(),
                                leg.getRatioTapChanger(),
                                leg.getPhaseTapChanger())));
  }

  /** Shunts of equal sections, batteries and links. */
  void addAtBuses() {
    for (ShuntCompensator shunt : network.getShuntCompensators()) {
      if (shunt.getModel() instanceof ShuntCompensatorLinearModel model) {
        nodes
            .attached(shunt.getTerminal())
            .ifPresent(
                node -> {
                  double mvar = model.getBPerSection() * node.kv() * node.kv();
                  draft.addStepped(
                      shunt.getId(),
                      Device.Kind.SHUNT,
                      node.id(),
                      mvar,
                      -shunt.getSectionCount() * mvar,
                      (shunt.getMaximumSectionCount() - shunt.getSectionCount()) * mvar);
                });
      }
    }
    for (Battery battery : network.getBatteries()) {
      nodes
          .attached(battery.getTerminal())
          .ifPresent(
              node ->
                  draft.addContinuous(
                      battery.getId(),
                      node.id(),
                      "",
                      battery.getTargetP(),
                      battery.getMinP(),
                      battery.getMaxP()));
    }
    for (HvdcLine link : network.getHvdcLines()) {
      Optional<DraftBus> from = nodes.attached(link.getConverterStation1().getTerminal());
      Optional<DraftBus> to = nodes.attached(link.getConverterStation2().getTerminal());
      if (from.isPresent() && to.isPresent()) {
        int sign =
            link.getConvertersMode() == HvdcLine.ConvertersMode.SIDE_1_RECTIFIER_SIDE_2_INVERTER
                ? 1
                : -1;
        draft.addContinuous(
            link.getId(),
            from.get().id(),
            to.get().id(),
            sign * link.getActivePowerSetpoint(),
            -link.getMaxP(),
            link.getMaxP());
      }
    }
  }
}
