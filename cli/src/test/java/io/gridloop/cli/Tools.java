package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/**
 * Programs that some tests need. Without one they are skipped, saying so; in CI they fail instead.
 */
final class Tools {
  private Tools() {}

  static void require(boolean present, String what) {
    if (!present) {
      assertThat(System.getenv("GRIDLOOP_REQUIRE_TOOLS")).as(what + " is not installed").isNull();
      System.out.println("Skipped: " + what + " is not installed; .ci/run installs it");
    }
    assumeTrue(present, what + " is not installed");
  }

  static Path find(String... names) {
    Optional<Path> found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .flatMap(folder -> Arrays.stream(names).map(name -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), names[0]);
    return found.orElseThrow();
  }

  static Process start(Path log, Object... command) throws IOException {
    return new ProcessBuilder(Cli.flat(command))
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }
}
