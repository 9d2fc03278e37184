package io.gridloop.lab.runs;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.schemas.avro.Decision;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class WorkedCycleTest {
  private static String text(String format, double value) {
    return String.format(Locale.ROOT, format, value);
  }

  @Test
  void theManualsExampleHasTheNumbersOfTheRun() throws IOException {
    Trial run = new Trial(Files.readString(SharedData.ROOT.resolve("examples/five-bus-trip.yaml")));
    Decision first = run.decisions.get(3);
    assertThat(Files.readString(SharedData.ROOT.resolve("docs/control.md")).replaceAll("\\s+", " "))
        .contains(
            text("carries %.1f MVA", first.getViolations().get(0).getValue()),
            text("takes %.2f MVA off", first.getMoves().get(0).getEffects().get(0).getRelief()),
            text("takes %.0f s", first.getEstimatedClearS()),
            text("down by %.2f MW", -first.getMoves().get(0).getStep()),
            text("up by %.2f MW", first.getMoves().get(1).getStep()),
            text("reads %.1f MVA", run.decisions.get(4).getViolations().get(0).getValue()),
            text("gone %.0f s after", run.clearedAtS() - 12));
  }
}
