package io.gridloop.cli.services;

import io.gridloop.cli.common.ClusterOptions;
import io.gridloop.grid.InputException;
import io.gridloop.job.Terminal;
import io.gridloop.streams.client.Connection;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "schemas",
    description = "Works the schema registry.",
    footer = "  gridloop schemas register",
    subcommands = SchemasCommand.Register.class)
public final class SchemasCommand {
  private SchemasCommand() {}

  @Command(
      name = "register",
      description =
          "Registers this release's schemas, so that every other command needs only the right to"
              + " read. It needs no broker.",
      footer = "  gridloop schemas register --registry https://registry:8081")
  static final class Register implements Runnable {
    private final Terminal terminal;

    @Mixin private ClusterOptions cluster;

    Register(Terminal terminal) {
      this.terminal = terminal;
      cluster = new ClusterOptions(terminal);
    }

    @Override
    public void run() {
      if (cluster.config().text("serde", null).isPresent()) {
        throw new InputException(
            "the configured serde registers its own schemas; leave out the key serde to register"
                + " them here");
      }
      Connection connection = cluster.unchecked();
      terminal.table(
          List.of("subject", "id"),
          connection.topics().types().entrySet().stream()
              .map(
                  topic ->
                      List.of(
                          topic.getKey() + "-value",
                          String.valueOf(
                              connection.serde(topic.getValue()).register(topic.getKey()))))
              .toList());
    }
  }
}
