package io.gridloop.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @ParameterizedTest
  @CsvSource({
    "K,100",
    "XI,0.1",
    "MU,5",
    "NU_P,0.001",
    "NU_V,4",
    "RAMP_MW_PER_S,0.1",
    "RAMP_PU_PER_S,0.0003",
    "CYCLE_S,4"
  })
  void theDefaultsAreThePapers(Setting setting, double value) {
    assertThat(Settings.DEFAULTS.get(setting)).isEqualTo(value);
  }

  @Test
  void onlyRealChangesAreLogged() {
    assertThat(Settings.DEFAULTS.with("xi", "0.10").with("mu", " 7.50 ").changes())
        .isEqualTo(Map.of("mu", "7.5"));
  }

  @Test
  void aWrongSettingIsNamed() {
    assertThatThrownBy(() -> Settings.DEFAULTS.with("patiense", "1"))
        .hasMessage("unknown setting 'patiense'; did you mean 'patience'?");
    assertThatThrownBy(() -> Settings.DEFAULTS.with("xi", "NaN"))
        .hasMessage("xi must be a number from 0 to 1, not 'NaN'");
  }

  @Test
  void theReferenceListsEverySettingWithItsDefault() throws IOException {
    String reference = Files.readString(SharedData.ROOT.resolve("docs/settings.md"));
    assertThat(Setting.values())
        .allSatisfy(
            setting ->
                assertThat(reference)
                    .contains("| `" + setting.key() + "` | " + setting.defaultValue() + " |"));
  }
}
