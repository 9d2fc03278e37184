package io.gridloop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gridloop.cluster.LocalCluster;
import io.gridloop.schemas.RegistryClient;
import io.gridloop.schemas.Topics;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.records.Publisher;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each role does its work with just the rights that the manual's table gives it. */
@Tag("integration")
class AclTest {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%1$s\""
          + " password=\"%1$s\"";
  private static final Pattern NAME = Pattern.compile("`([^`]+)`");

  @TempDir Path folder;
  private LocalCluster cluster;

  private static List<List<String>> table() throws IOException {
    return Files.readAllLines(SharedData.ROOT.resolve("docs/deploy.md")).stream()
        .dropWhile(line -> !line.startsWith("| Role |"))
        .takeWhile(line -> line.startsWith("|"))
        .skip(2)
        .map(line -> List.of(line.substring(1).split("\\|", -1)))
        .toList();
  }

  private static String role(List<String> row) {
    return row.get(0).strip().toLowerCase(Locale.ROOT).replaceFirst("\\W.*", "");
  }

  private static Stream<AclBinding> grant(
      String role, ResourceType type, String names, AclOperation... operations) {
    return NAME.matcher(names)
        .results()
        .map(name -> name.group(1))
        .map(
            name ->
                new ResourcePattern(
                    type,
                    (name.startsWith("gridloop") ? "" : "gridloop.") + name.replace("*", ""),
                    name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL))
        .flatMap(
            resource ->
                Stream.of(operations)
                    .map(
                        operation ->
                            new AclBinding(
                                resource,
                                new AccessControlEntry(
                                    "User:" + role, "*", operation, AclPermissionType.ALLOW))));
  }

  private static Stream<AclBinding> rights(List<String> row) {
    String role = role(row);
    return Stream.of(
            grant(
                role,
                ResourceType.TOPIC,
                "`*`",
                AclOperation.DESCRIBE,
                AclOperation.DESCRIBE_CONFIGS),
            grant(role, ResourceType.TOPIC, row.get(1), AclOperation.READ),
            grant(role, ResourceType.TOPIC, row.get(2), AclOperation.WRITE),
            grant(role, ResourceType.TOPIC, row.get(3), AclOperation.ALL),
            grant(role, ResourceType.GROUP, row.get(4), AclOperation.READ),
            grant(role, ResourceType.TRANSACTIONAL_ID, row.get(4), AclOperation.WRITE))
        .flatMap(Function.identity());
  }

  private static Map<String, String> login(String role) {
    return Map.of(
        "security.protocol",
        "SASL_PLAINTEXT",
        "sasl.mechanism",
        "PLAIN",
        "sasl.jaas.config",
        LOGIN.formatted(role) + ";");
  }

  private List<String> as(String role) {
    return Cli.flat(
        Cli.on(cluster, "gridloop"),
        login(role).entrySet().stream().map(setting -> "-X" + setting).toList());
  }

  private Connection connect(String role) {
    return new Connection(
        cluster.bootstrapServers(),
        login(role),
        new RegistryClient(cluster.registryUrl()),
        Topics.DEFAULT);
  }

  @Test
  void theTableIsEnoughAndOnlyTheControllerCanCommand() throws Exception {
    List<List<String>> table = table();
    String users =
        Stream.concat(Stream.of("admin"), table.stream().map(AclTest::role))
            .map(role -> " user_" + role + "=\"" + role + "\"")
            .collect(Collectors.joining());
    Map<String, String> broker =
        Map.of(
            "listener.security.protocol.map",
            "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
            "sasl.enabled.mechanisms",
            "PLAIN",
            "sasl.mechanism.inter.broker.protocol",
            "PLAIN",
            "listener.name.client.plain.sasl.jaas.config",
            LOGIN.formatted("admin") + users + ";",
            "authorizer.class.name",
            "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "super.users",
            "User:admin;User:ANONYMOUS");
    try (LocalCluster started =
        new LocalCluster(
            folder.resolve("cluster"), new LocalCluster.Options("127.0.0.1", 0, 0, broker, ""))) {
      cluster = started;
      connect("admin")
          .withAdmin(
              admin ->
                  admin.createAcls(table.stream().flatMap(AclTest::rights).toList()).all().get());
      TopicSetup.ensure(connect("admin"), 1);
      TopicSetup.ensureTopics(connect("admin"), List.of("gridloop.tags"), 1, Map.of());
      runEveryRole();
      for (String role :
          table.stream().map(AclTest::role).filter(name -> !name.equals("controller")).toList()) {
        try (Publisher forger = new Publisher(connect(role))) {
          // A role that may write nothing is refused when its producer starts, so either call
          // fails.
          assertThatThrownBy(
                  () -> {
                    forger.send(
                        new ProducerRecord<>(Topics.DEFAULT.commands(), "five", new byte[1]));
                    forger.flush();
                  })
              .as(role)
              .hasMessageContaining("refused access");
        }
      }
    }
  }

  private void runEveryRole() throws Exception {
    Path grid = Cli.EXAMPLES.resolve("five-bus.m");
    Path scenario =
        Files.writeString(
            folder.resolve("five.yaml"),
            "{case: '"
                + grid
                + "', duration_s: 3000, stop_after_clear_s: 4, events: [{at_s: 0, trip:"
                + " branch-2}]}");
    Cli.ok("grid", "publish", grid, "--grid", "north", as("operator"));
    try (Cli controller = Cli.start("controller", "--closed-loop", "--port", 0, as("controller"));
        Cli ingest =
            Cli.start(
                "ingest",
                "--tags",
                Cli.EXAMPLES.resolve("tags.csv"),
                "--grid",
                "north",
                "--port",
                0,
                as("ingest"));
        Cli console = Cli.start("console", "--port", 0, as("console"));
        Publisher gateway = new Publisher(connect("admin"))) {
      controller.awaitOutput("Ready");
      ingest.awaitOutput("Ready");
      String state = console.awaitOutput("(http://\\S+)") + "api/state?grid=five";
      gateway.send(
          new ProducerRecord<>(
              "gridloop.tags",
              "",
              (Files.readString(Cli.EXAMPLES.resolve("samples.jsonl"))
                      + "{\"tag\": \"CITY.KV\", \"value\": 1}")
                  .getBytes(UTF_8)));
      assertThat(
              Cli.ok("simulate", scenario, "--paced", "--speed", 20, as("plant"), "--out", folder))
          .containsPattern("five +coupled +cleared");
      Cli.ok("grid", "mode", "off", "--grid", "five", as("operator"));
      await().until(() -> Cli.ok("rejected", as("console")).contains("IMPLAUSIBLE_TIME"));
      // The incident stays listed, whereas the state turns stale soon after the plant ends.
      await().untilAsserted(() -> assertThat(Cli.get(state).body()).contains("lowered gen-"));
      assertThat(ingest.err()).isEmpty();
    }
    assertThat(Cli.read(connect("agc"), Topics.DEFAULT.commands(), AgcCommand.class)).isNotEmpty();
    assertThat(Cli.ok("audit", as("console"))).contains(", 0 differ");
    Cli.ok("replay", "--from", Instant.EPOCH, as("replay"), "--out", folder.resolve("replay"));
  }
}
