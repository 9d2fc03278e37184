package io.gridloop.scada;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.grid.InputException;
import java.time.ZoneId;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTextTest {
  private final TimeText berlin =
      new TimeText(Optional.of(ZoneId.of("Europe/Berlin")), Optional.empty());

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-22T13:59:00Z",
        "2026-03-22 14:59:00+01:00",
        "2026-03-22T08:59:00.000-0500",
        "2026-03-22 13:59 UTC",
        "2026/03/22 14:59:00",
        "22.03.2026 14:59:00,000",
        "22/03/2026 14:59",
        "3/22/2026 2:59:00 PM",
        "22-Mar-26 14:59:00",
        "March 22, 2026 2:59 pm",
        "Sun, 22 Mar 2026 13:59:00 GMT",
        "20260322T135900Z",
        "20260322145900",
        "1774187940",
        "1774187940.0",
        "1774187940000",
        "1774187940000000000",
        "46103,6243055556"
      })
  void everySpellingIsTheSameTime(String text) {
    assertThat(berlin.parse(text)).isEqualTo("2026-03-22T13:59:00Z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          02/03/2026 10:00    | could be day-first or month-first
          2026-10-25 02:30:00 | occurs twice in Europe/Berlin
          2026-03-29 02:30:00 | does not exist in Europe/Berlin
          2026-02-30 10:00:00 | is not a time
          yesterday           | is not a time
          0                   | is not between 1990 and 2090
          """)
  void whatIsNotOneCertainTimeIsNamed(String text, String message) {
    assertThatThrownBy(() -> berlin.parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("'" + text + "' " + message);
  }

  @Test
  void theUserSettlesTheOrderAndTheZone() {
    assertThat(
            new TimeText(Optional.empty(), Optional.of(TimeText.DateOrder.MDY))
                .parse("02/03/2026 10:00Z"))
        .isEqualTo("2026-02-03T10:00:00Z");
    assertThatThrownBy(
            () -> new TimeText(Optional.empty(), Optional.empty()).parse("2026-03-02 10:00"))
        .hasMessageContaining("--time-zone");
  }
}
