package io.gridloop.cli.simulation;

import io.gridloop.cli.common.ConfigFile;
import io.gridloop.cli.common.ControlOptions;
import io.gridloop.cli.common.ListenOptions;
import io.gridloop.job.Terminal;
import io.gridloop.lab.demo.Demo;
import io.gridloop.lab.demo.LiveConsole;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Runs a broker, a registry, the controller, the console and a simulated IEEE 118 grid,"
            + " which loses line 23-25 at 20 s and gets it back at 400 s.",
    footer = "  gridloop demo --speed 4")
public final class DemoCommand implements Runnable {

  private final Terminal terminal;

  @Option(names = "--exit", description = "Run unpaced, and end once the scenario has.")
  private boolean exit;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "Simulated seconds per second. Default: 1.")
  private double speed = 1;

  @Option(names = "--out", paramLabel = "DIR", description = "Where to write. Default: out.")
  private Path out = Path.of("out");

  @Mixin private ControlOptions control = new ControlOptions();
  @Mixin private ListenOptions listen = new ListenOptions();

  DemoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    ConfigFile config = new ConfigFile(null, terminal.environment());
    new Demo(
            terminal,
            control.over(config.control().with(Demo.scenario().controller())),
            exit,
            speed,
            out)
        .run(listen.host(config), listen.port(config, LiveConsole.DEFAULT_PORT));
  }
}
