package io.gridloop.lab.loop;

import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.Case;
import io.gridloop.simulator.Simulation;
import io.gridloop.simulator.plant.Dispatcher;
import io.gridloop.simulator.scenario.Scenario;
import io.gridloop.simulator.scenario.ScenarioFile;
import io.gridloop.simulator.scenario.ScheduleFile;
import io.gridloop.simulator.scoring.Result;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Sets scenarios up against a controller. */
public final class Runs {
  /** Unpaced runs all start here, so that their output repeats. */
  private static final Instant EPOCH = Instant.parse("2026-01-01T00:00:00Z");

  /** A millisecond for each bus, up to this. */
  private static final long MAX_LEAD_MS = 15_000;

  private Runs() {}

  public static Scenario read(Path file) {
    return read(file, note -> {});
  }

  /** The same, telling of each listed outage that cannot be screened. */
  public static Scenario read(Path file, Consumer<String> notes) {
    return ScenarioFile.read(file, Settings.DEFAULTS::with, notes);
  }

  /** A scenario's grid at its second 0, before any event. */
  public static Case start(Path file) {
    List<String> notes = new ArrayList<>();
    Scenario scenario = read(file, notes::add);
    try (Dispatcher dispatcher =
        scenario
            .schedule()
            .map(schedule -> new Dispatcher(schedule, scenario.grid()))
            .orElse(null)) {
      return new Case(dispatcher == null ? scenario.grid() : dispatcher.start(), notes);
    }
  }

  public static Simulation unpaced(Scenario scenario, Settings settings) {
    return new Simulation(
        scenario,
        defaults(settings),
        scenario.startTime().or(() -> scenario.schedule().map(ScheduleFile::from)).orElse(EPOCH));
  }

  /**
   * Starts at a coming cycle of the wall clock, so that the plant's clock tells the true time. A
   * large grid's model gets time to arrive first.
   */
  public static Simulation paced(Scenario scenario, Settings settings) {
    Simulation.Defaults defaults = defaults(settings);
    long cycleMs = 1000L * defaults.cycleS();
    long readyMs =
        System.currentTimeMillis() + Math.min(MAX_LEAD_MS, scenario.grid().buses().size());
    long startMs = (readyMs / cycleMs + 1) * cycleMs;
    return new Simulation(
        scenario, defaults, scenario.startTime().orElse(Instant.ofEpochMilli(startMs)));
  }

  public static Simulation.Defaults defaults(Settings settings) {
    if (settings.millis(Setting.CYCLE_S) % 1000 != 0) {
      throw new InputException(
          "the simulator steps in whole seconds, so cycle_s must be a whole number");
    }
    return new Simulation.Defaults(
        (int) settings.get(Setting.CYCLE_S),
        settings.get(Setting.RAMP_MW_PER_S),
        settings.get(Setting.RAMP_PU_PER_S),
        settings.law().equals("paper") ? 0 : settings.get(Setting.UNIT_LEAD_S));
  }

  public static Result direct(Scenario scenario, Settings settings, Simulation.Observer observer) {
    try (DirectLink link = new DirectLink(settings)) {
      return unpaced(scenario, settings).run(link, observer);
    }
  }

  public static double checkSpeed(double speed) {
    if (!(speed >= 0.01 && speed <= 1000)) {
      throw new InputException("--speed must be from 0.01 to 1000");
    }
    return speed;
  }
}
