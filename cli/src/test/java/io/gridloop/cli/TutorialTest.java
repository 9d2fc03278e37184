package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs every command of the tutorial, and looks for the output that it shows. Only ports and
 * folders are changed.
 */
@Tag("integration")
class TutorialTest {
  private static final Pattern BLOCK = Pattern.compile("```(sh|text)\n(.*?)```", Pattern.DOTALL);

  @TempDir Path folder;
  private final Deque<Cli> running = new ArrayDeque<>();
  private final Map<String, String> environment = new HashMap<>();

  @AfterEach
  void stop() {
    running.forEach(Cli::close);
  }

  @Test
  void everyCommandWorksAndPrintsWhatIsShown() throws IOException {
    Matcher block = BLOCK.matcher(Files.readString(SharedData.ROOT.resolve("docs/tutorial.md")));
    String printed = "";
    int shown = 0;
    while (block.find()) {
      for (String line : block.group(2).lines().toList()) {
        if (block.group(1).equals("sh")) {
          printed = run(line);
        } else {
          assertThat(printed.replace(folder + "/", "").replaceAll(" +", " "))
              .contains(line.strip().replaceAll(" +", " "));
          shown++;
        }
      }
    }
    assertThat(shown).isGreaterThan(5);
  }

  private String run(String line) {
    assertThat(line).startsWith("./gridloop ");
    List<String> words =
        new ArrayList<>(
            Stream.of(line.split(" +", -1))
                .skip(1)
                .filter(word -> !word.equals("&"))
                .map(this::located)
                .toList());
    if (words.get(0).equals("cluster")) {
      words.addAll(List.of("--registry-port", "0"));
    }
    if (!line.endsWith("&")) {
      Cli command = new Cli(environment, words);
      assertThat(command.exitCode()).as(() -> line + ": " + command.err()).isZero();
      return command.out();
    }
    Cli server = new Cli(environment, words, "--port", 0);
    running.push(server);
    server.awaitOutput("Ready|Console:");
    if (words.get(0).equals("cluster")) {
      environment.put("GRIDLOOP_BOOTSTRAP_SERVER", server.awaitOutput("--bootstrap-server (\\S+)"));
      environment.put("GRIDLOOP_REGISTRY", server.awaitOutput("--registry (\\S+)"));
    }
    return server.out();
  }

  private String located(String word) {
    return word.startsWith("examples/")
        ? SharedData.ROOT.resolve(word).toString()
        : word.startsWith("out/") ? folder.resolve(word).toString() : word;
  }
}
