package io.gridloop.lab.safety;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.control.Settings;
import io.gridloop.grid.cases.Case;
import io.gridloop.lab.loop.Runs;
import io.gridloop.testing.SharedData;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CampaignTest {
  /**
   * The failures among the first runs that have no remedy yet; docs/safety.md has their kinds. One
   * that is mended moves to the folder of saved runs.
   */
  private static final List<String> OPEN = List.of("14 HARM", "64 HARM", "83 HARM");

  private static final int SLICE = 100;

  @TempDir Path folder;

  private Campaign campaign() {
    return new Campaign(Map.of(Case.IEEE_118, TestGrids.ieee118()), Settings.DEFAULTS, folder);
  }

  @Test
  void theFirstRunsBreakNoRuleButThoseOnRecord() {
    Campaign campaign = campaign();
    List<Judgement> runs =
        IntStream.rangeClosed(1, SLICE)
            .parallel()
            .mapToObj(seed -> campaign.judge(campaign.draw(seed)))
            .toList();
    assertThat(
            IntStream.range(0, SLICE)
                .boxed()
                .flatMap(
                    i ->
                        runs.get(i).failures().stream()
                            .map(finding -> (i + 1) + " " + finding.rule())))
        .containsExactlyElementsOf(OPEN);
    List<Boolean> helped = runs.stream().flatMap(run -> run.helped().stream()).toList();
    assertThat(helped).hasSizeGreaterThan(20);
    assertThat(Collections.frequency(helped, true)).isGreaterThanOrEqualTo(helped.size() * 9 / 10);
  }

  /** Each once broke the rule that its first line names. */
  static List<Path> savedRuns() throws IOException {
    try (Stream<Path> files =
        Files.list(SharedData.ROOT.resolve("lab/src/test/resources/safety"))) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("savedRuns")
  void aRunThatHasBeenMendedStaysSo(Path file) {
    assertThat(Judgement.of(Runs.read(file), Settings.DEFAULTS).findings()).isEmpty();
  }

  @Test
  void aFailureShrinksToThePartsThatCauseIt() {
    Campaign campaign = campaign();
    Recipe whole = campaign.draw(83);
    Recipe least = campaign.shrink(whole, campaign.judge(whole).failures().get(0)).getKey();
    assertThat(least.parts()).hasSize(3).hasSizeLessThan(whole.parts().size());
    assertThat(least.durationS()).isLessThan(whole.durationS());
    assertThat(campaign.judge(least).failures())
        .extracting(Finding::rule)
        .containsExactly(Finding.Rule.HARM);
  }
}
