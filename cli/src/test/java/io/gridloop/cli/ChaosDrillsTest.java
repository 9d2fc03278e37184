package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Settings;
import io.gridloop.job.Stop;
import io.gridloop.lab.chaos.Drills;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Real controller processes on a real broker, at one cycle a second. */
@Tag("integration")
class ChaosDrillsTest {
  private static Drills drills;

  @BeforeAll
  static void start() {
    drills =
        new Drills(
            Main.class, Settings.DEFAULTS.with("cycle_s", "1").with("max_age_s", "5"), new Stop());
  }

  @AfterAll
  static void stop() {
    drills.close();
  }

  /** A restart without the state folder does all that one with it does. */
  @ParameterizedTest
  @EnumSource(names = "KILL", mode = EnumSource.Mode.EXCLUDE)
  void nothingIsLostDoubledOrCommandedLate(Drills.Drill drill) {
    Drills.Outcome outcome = drills.run(drill);
    assertThat(outcome.faults()).isEmpty();
    assertThat(outcome.audited()).isGreaterThan(8);
  }
}
