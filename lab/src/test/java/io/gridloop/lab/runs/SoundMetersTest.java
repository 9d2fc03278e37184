package io.gridloop.lab.runs;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.FlagKind;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Noise, rounding and an open line's zeros are no faults. */
class SoundMetersTest {
  @ParameterizedTest
  @ValueSource(strings = {"branch-31", "branch-51"})
  void noMeterOfATypicalPlantIsBlamed(String line) {
    Trial run =
        new Trial(
            "{case: ieee118, duration_s: 120, equipment: {preset: typical}, faults: {seed: 1},"
                + " events: [{at_s: 8, trip: %s}]}".formatted(line));
    assertThat(run.commands).hasSizeGreaterThan(20);
    assertThat(run.decisions)
        .flatExtracting(Decision::getFlags)
        .noneMatch(flag -> flag.getKind() == FlagKind.BAD_READING);
  }
}
