package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.cluster.EmbeddedRegistry;
import io.gridloop.cluster.LocalCluster;
import io.gridloop.schemas.RegistryClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** TLS and SASL to a real broker, and Basic and Bearer to the registry. */
@Tag("integration")
class SecurityTest {
  private static final String PASSWORD = "right-secret";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"op\""
          + " password=\"%s\"";

  @TempDir static Path folder;
  private static LocalCluster cluster;
  private static Path keys;

  @BeforeAll
  static void start() throws Exception {
    keys = folder.resolve("keys.p12");
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "SAN=ip:127.0.0.1",
                "-keystore",
                keys.toString(),
                "-storepass",
                PASSWORD)
            .start();
    assertThat(keytool.waitFor()).isZero();
    Map<String, String> broker =
        Map.of(
            "listener.security.protocol.map",
            "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT",
            "sasl.enabled.mechanisms",
            "PLAIN",
            "sasl.mechanism.inter.broker.protocol",
            "PLAIN",
            "listener.name.client.plain.sasl.jaas.config",
            LOGIN.formatted(PASSWORD) + " user_op=\"" + PASSWORD + "\";",
            "ssl.keystore.location",
            keys.toString(),
            "ssl.keystore.password",
            PASSWORD,
            "ssl.truststore.location",
            keys.toString(),
            "ssl.truststore.password",
            PASSWORD);
    cluster =
        new LocalCluster(
            folder.resolve("cluster"),
            new LocalCluster.Options(
                "127.0.0.1", 0, 0, broker, RegistryClient.basic("op:" + PASSWORD)));
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  private static List<String> as(String login, String registryKey, boolean trusting)
      throws IOException {
    Path file =
        Files.writeString(
            Files.createTempFile(folder, "settings", ".yaml"),
            """
            bootstrap-server: %s
            %s
            kafka:
              security.protocol: SASL_SSL
              sasl.mechanism: PLAIN
              sasl.jaas.config: '%s'
            """
                    .formatted(cluster.bootstrapServers(), registryKey, login)
                + (trusting
                    ? "  ssl.truststore.location: '"
                        + keys
                        + "'\n  ssl.truststore.password: "
                        + PASSWORD
                        + "\n"
                    : ""));
    return List.of("--config", file.toString());
  }

  private static String basic(String password) {
    return "registry: " + cluster.registryUrl() + "\nregistry-user: op:" + password;
  }

  @Test
  void theWholeLoopRunsWithTheRightCredentials() throws IOException {
    assertThat(
            Cli.ok(
                "simulate",
                Cli.EXAMPLES.resolve("five-bus-trip.yaml"),
                "--via",
                "kafka",
                as(LOGIN.formatted(PASSWORD) + ";", basic(PASSWORD), true),
                "--out",
                folder.resolve("out")))
        .containsPattern("five-bus-trip +coupled +cleared +\\d+")
        .doesNotContain(PASSWORD);
  }

  @Test
  void wrongCredentialsAreRefusedClearlyAndNeverShown() throws IOException {
    String right = LOGIN.formatted(PASSWORD) + ";";
    List<String> messages =
        List.of(
            Cli.refused(
                1,
                "grid",
                "show",
                as(LOGIN.formatted("wrong-secret") + ";", basic(PASSWORD), true)),
            Cli.refused(1, "grid", "show", as(right, basic("wrong-secret"), true)),
            Cli.refused(1, "grid", "show", as(right, basic(PASSWORD), false)),
            Cli.refused(
                2,
                "grid",
                "show",
                as(
                    "a.Module required password=wrong-secret stray-secret;",
                    basic(PASSWORD),
                    true)));
    assertThat(messages).noneMatch(message -> message.contains("secret"));
    assertThat(messages.get(0)).contains("Kafka broker", "refused the credentials");
    assertThat(messages.get(1)).contains("schema registry", "refused the credentials");
    assertThat(messages.get(2)).contains("failed the TLS handshake");
    assertThat(messages.get(3)).contains("sasl.jaas.config");
  }

  @Test
  void theRegistryTakesABearerToken() throws IOException {
    try (EmbeddedRegistry registry =
        new EmbeddedRegistry(folder.resolve("bearer.json"), "127.0.0.1", 0, "Bearer " + PASSWORD)) {
      String key = "registry: http://127.0.0.1:" + registry.port() + "\nregistry-token: ";
      Cli.ok(
          "grid", "publish", "ieee118", as(LOGIN.formatted(PASSWORD) + ";", key + PASSWORD, true));
      assertThat(
              Cli.refused(
                  1, "grid", "show", as(LOGIN.formatted(PASSWORD) + ";", key + "wrong", true)))
          .contains("refused the credentials");
    }
  }
}
