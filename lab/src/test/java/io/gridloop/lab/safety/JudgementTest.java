package io.gridloop.lab.safety;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gridloop.control.Settings;
import io.gridloop.lab.loop.DirectLink;
import io.gridloop.lab.loop.Runs;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.DeviceSetPoint;
import io.gridloop.schemas.avro.GridState;
import io.gridloop.schemas.avro.SetPoint;
import io.gridloop.simulator.Link;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import io.gridloop.testing.SharedData;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The judge must find each kind of fault in a controller that has it. */
class JudgementTest {
  private static final String TRIP =
      "case: five-bus.m\nduration_s: 60\nevents: [{at_s: 12, trip: branch-2}]\n";

  private static Scenario scenario(String yaml) {
    return ScenarioFile.parse(
        "s", yaml, SharedData.ROOT.resolve("examples"), Settings.DEFAULTS::with);
  }

  /** With what the real controller says changed by the test. */
  private static List<Finding> findings(String yaml, Consumer<Link.Replies> spoil) {
    Scenario scenario = scenario(yaml);
    Simulation simulation = Runs.unpaced(scenario, Settings.DEFAULTS);
    Watch watch =
        new Watch(
            scenario, simulation.start(), Settings.DEFAULTS, Twins.of(scenario, Settings.DEFAULTS));
    try (DirectLink link = new DirectLink(Settings.DEFAULTS)) {
      simulation.run(
          watch.tap(
              (now, changes, measurements) -> {
                Link.Replies replies = link.exchange(now, changes, measurements);
                spoil.accept(replies);
                return replies;
              }),
          watch);
    }
    return watch.findings();
  }

  @Test
  void aSoundRunBreaksNoRule() {
    assertThat(findings(TRIP, replies -> {})).isEmpty();
  }

  @Test
  void aCommandTheWrongWayIsHarm() {
    assertThat(
            findings(
                TRIP,
                replies ->
                    replies
                        .commands()
                        .forEach(
                            command ->
                                command.put(
                                    "setPoints", List.of(new SetPoint("gen-2", 250.0, null))))))
        .singleElement()
        .satisfies(
            finding -> {
              assertThat(finding.rule()).isEqualTo(Finding.Rule.HARM);
              assertThat(finding.detail()).contains("branch-3");
              assertThat(finding.hidden()).isFalse();
            });
  }

  @Test
  void secureOverAnOverloadIsFoundInItsSecondCycle() {
    assertThat(
            findings(
                TRIP,
                replies ->
                    replies
                        .decisions()
                        .forEach(decision -> decision.put("state", GridState.SECURE))))
        .extracting(Finding::rule, Finding::atS)
        .containsExactly(tuple(Finding.Rule.FALSE_SECURE, 16));
  }

  @Test
  void aHealthyUnitMayNotBeNamedForLong() {
    assertThat(
            findings(
                TRIP.replace("60", "130"),
                replies ->
                    replies
                        .decisions()
                        .forEach(decision -> decision.put("unresponsiveUnits", List.of("gen-2")))))
        .extracting(Finding::rule)
        .containsExactly(Finding.Rule.LONG_BLAME);
  }

  @Test
  void loadThatIsShedForNothingAndNotListedBreaksTwoRules() {
    String quiet =
        "case: five-bus.m\n"
            + "duration_s: 60\n"
            + "devices: {works: {kind: sheddable_load, bus: bus-3, step_mw: 1, max_step: 5, step_s:"
            + " 4}}";
    assertThat(
            findings(
                quiet,
                replies ->
                    replies
                        .decisions()
                        .forEach(
                            decision ->
                                replies
                                    .commands()
                                    .add(
                                        AgcCommand.newBuilder()
                                            .setSequence(decision.getSequence())
                                            .setIssuedAt(decision.getWindowStart())
                                            .setExpiresAt(decision.getWindowStart().plusSeconds(20))
                                            .setSetPoints(List.of())
                                            .setDeviceSetPoints(
                                                List.of(new DeviceSetPoint("works", 3.0)))
                                            .build()))))
        .extracting(Finding::rule)
        .containsExactly(Finding.Rule.NEEDLESS_SHEDDING, Finding.Rule.FORGOTTEN);
  }

  @Test
  void aFaultIsHiddenOnlyIfTheReadingsAreThoseOfASoundGrid() {
    assertThat(
            Judgement.of(
                    scenario(TRIP + "faults: {schedule: [{at_s: 4, stuck: branch-3}]}"),
                    Settings.DEFAULTS)
                .hiddenFault())
        .isFalse();
    assertThat(
            Judgement.of(
                    scenario(
                        TRIP
                            + "equipment: {meters: {sparse: true}}\n"
                            + "faults: {schedule: [{at_s: 0, gross_error: gen-3, quantity: p_mw,"
                            + " factor: 1.25}]}"),
                    Settings.DEFAULTS)
                .hiddenFault())
        .isTrue();
  }
}
