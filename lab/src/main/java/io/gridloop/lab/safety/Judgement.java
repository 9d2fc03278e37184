package io.gridloop.lab.safety;

import io.gridloop.control.Settings;
import io.gridloop.lab.loop.DirectLink;
import io.gridloop.lab.loop.Runs;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Faults;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scoring.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One scenario, judged beside a twin without its faults and a twin without control.
 *
 * @param hiddenFault whether it ended with a wrong meter that no reading could reveal
 * @param helped whether a helpful command came after a meter went wrong; empty unless that is the
 *     only wrong one, and the twin without faults still corrected a violation after it
 */
record Judgement(
    List<Finding> findings,
    boolean hiddenFault,
    Optional<Boolean> helped,
    boolean namedHealthyUnit,
    int commands) {

  static Judgement of(Scenario scenario, Settings given) {
    Settings settings = given.with(scenario.controller());
    Twins twins = Twins.of(scenario, settings);
    Simulation simulation = Runs.unpaced(scenario, settings);
    Watch watch = new Watch(scenario, simulation.start(), settings, twins);
    Result result;
    try (DirectLink link = new DirectLink(settings)) {
      result = simulation.run(watch.tap(link), watch);
    }
    List<Finding> findings = new ArrayList<>(watch.findings());
    if (result.outcome() == Result.Outcome.COLLAPSED && !twins.collapsesAlone()) {
      findings.add(new Finding(Finding.Rule.COLLAPSE, result.endS(), result.cause(), false));
    }
    return new Judgement(
        findings,
        watch.endedWithHiddenFault(),
        oneWrongMeter(scenario)
            .filter(fault -> twins.lastCorrectionS() > fault.atS() + Twins.SLACK_S)
            .map(fault -> watch.lastHelpS() >= fault.atS()),
        watch.namedHealthyUnit(),
        watch.commands());
  }

  private static Optional<Faults.Scheduled> oneWrongMeter(Scenario scenario) {
    List<Faults.Scheduled> ofMeters =
        scenario.faults().schedule().stream()
            .filter(each -> !(each.fault() instanceof Faults.LateController))
            .toList();
    return ofMeters.stream()
        .filter(
            each ->
                ofMeters.size() == 1
                    && (each.fault() instanceof Faults.GrossError
                        || (each.fault() instanceof Faults.Stuck stuck
                            && !stuck.quantity().isEmpty())))
        .findAny();
  }

  /** Those that neither a hidden fault nor a deadline excuses. */
  List<Finding> failures() {
    return findings.stream()
        .filter(finding -> !finding.hidden() && finding.rule() != Finding.Rule.FORCED_SHEDDING)
        .toList();
  }
}
