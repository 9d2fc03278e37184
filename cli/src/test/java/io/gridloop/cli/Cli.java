package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridloop.cluster.LocalCluster;
import io.gridloop.job.OutputFiles;
import io.gridloop.job.Stop;
import io.gridloop.job.Terminal;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Runs the command line in this JVM. */
final class Cli implements AutoCloseable {
  static final Path EXAMPLES = SharedData.ROOT.resolve("examples");

  static {
    org.awaitility.Awaitility.setDefaultTimeout(Duration.ofMinutes(2));
  }

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final Stop stop = new Stop();
  private final CompletableFuture<Integer> exit;

  /** Starts a command in the background. An argument that is a list stands for its members. */
  Cli(Map<String, String> environment, Object... arguments) {
    Terminal terminal =
        new Terminal(
            new PrintWriter(out, true), new PrintWriter(err, true), environment, stop, false);
    exit =
        CompletableFuture.supplyAsync(
            () -> Main.run(flat(arguments).toArray(String[]::new), terminal),
            task -> new Thread(task).start());
  }

  static List<String> flat(Object... arguments) {
    return Arrays.stream(arguments)
        .flatMap(argument -> argument instanceof List<?> list ? list.stream() : Stream.of(argument))
        .map(String::valueOf)
        .toList();
  }

  static Cli start(Object... arguments) {
    return new Cli(Map.of(), arguments);
  }

  /** Runs a command that must succeed, and returns what it printed. */
  static String ok(Object... arguments) {
    Cli run = start(arguments);
    assertThat(run.exitCode()).as(() -> run.err() + run.out()).isZero();
    return run.out();
  }

  /** Runs a command that must fail with one line, and returns that line. */
  static String refused(int code, Object... arguments) {
    Cli run = start(arguments);
    assertThat(run.exitCode()).as(() -> run.err() + run.out()).isEqualTo(code);
    assertThat(run.err()).startsWith("gridloop: ").hasLineCount(1).doesNotContain("Exception");
    return run.err();
  }

  static List<String> on(LocalCluster cluster, String prefix) {
    return List.of(
        "--bootstrap-server",
        cluster.bootstrapServers(),
        "--registry",
        cluster.registryUrl(),
        "--topic-prefix",
        prefix);
  }

  static JsonNode json(Path file) throws IOException {
    return OutputFiles.JSON.readTree(file.toFile());
  }

  static HttpResponse<String> get(String url) throws IOException, InterruptedException {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString());
  }

  static <T extends SpecificRecord> List<T> read(
      Connection connection, String topic, Class<T> type) {
    List<T> records = new ArrayList<>();
    try (TopicReader reader = new TopicReader(connection, List.of(topic))) {
      reader.readToEnd(
          record -> records.add(connection.serde(type).decode(record.value(), record.headers())));
    }
    return records;
  }

  /** Waits until it prints a match, and returns that match's first group, if it has one. */
  String awaitOutput(String regex) {
    Pattern pattern = Pattern.compile(regex);
    await().until(() -> exit.isDone() || pattern.matcher(out()).find());
    Matcher found = pattern.matcher(out());
    assertThat(found.find()).as(() -> "'" + regex + "' in: " + err() + out()).isTrue();
    return found.group(found.groupCount());
  }

  int exitCode() {
    return exit.join();
  }

  String out() {
    return out.toString();
  }

  String err() {
    return err.toString();
  }

  @Override
  public void close() {
    stop.request();
    assertThat(exitCode()).as(this::err).isZero();
  }
}
