package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.lab.loop.ChildProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** OR-Tools as a part of the product: through Kafka, and on a machine that cannot load it. */
@Tag("integration")
class SolversTest {
  private static final Path TRIP = Cli.EXAMPLES.resolve("five-bus-trip.yaml");

  @TempDir Path out;

  @ParameterizedTest
  @ValueSource(strings = {"paper", "coupled"})
  void theAuditAgreesWithDecisionsThatOrToolsSolved(String law) throws IOException {
    String printed =
        Cli.ok(
            "simulate",
            TRIP,
            "--law",
            law,
            "--set",
            "solver=or-tools",
            "--via",
            "kafka",
            SharedCluster.on("solver-" + law),
            "--out",
            out);
    assertThat(Cli.json(out.resolve("five-bus-trip/summary.json")).get("outcome").asText())
        .isEqualTo("cleared");
    assertThat(
            Cli.ok(
                "audit",
                SharedCluster.on(printed.replaceFirst("(?s).*--topic-prefix (\\S+).*", "$1"))))
        .contains("26 decisions are the same, 0 differ");
  }

  @Test
  void withoutItsNativeCodeTheOwnSimplexWorksAndTheRestSaysWhy() {
    assertThat(withoutNatives(0)).contains("cleared");
    assertThat(withoutNatives(0, "--law", "paper", "--set", "solver=simplex")).contains("cleared");
    assertThat(withoutNatives(1, "--law", "paper").strip())
        .hasLineCount(1)
        .startsWith("gridloop: OR-Tools' native code cannot be loaded")
        .contains("solver=simplex");
  }

  /** As on a platform for which OR-Tools has no build. */
  private String withoutNatives(int exitCode, Object... options) {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(jar -> !jar.matches(".*ortools-(linux|darwin|win32).*"))
            .collect(Collectors.joining(File.pathSeparator));
    try (ChildProcess run =
        new ChildProcess(
            Main.class,
            out.resolve("log"),
            List.of("-cp", classPath),
            Cli.flat("simulate", TRIP, "--out", out, List.of(options)))) {
      assertThat(run.exitCode()).as(run::output).isEqualTo(exitCode);
      return run.output();
    }
  }
}
