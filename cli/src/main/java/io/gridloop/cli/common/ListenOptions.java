package io.gridloop.cli.common;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command's web server listens. */
public final class ListenOptions {
  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on. Default: 127.0.0.1.")
  private @Nullable String host;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description =
          "The port to listen on; 0 for any. The default gives way to any free one if it is taken.")
  private @Nullable Integer port;

  public String host(ConfigFile config) {
    return config.text("host", host).orElse("127.0.0.1");
  }

  public int port(ConfigFile config, int preferred) {
    return config
        .number("port", port, 0, 65_535)
        .orElseGet(
            () -> {
              try (ServerSocket probe =
                  new ServerSocket(preferred, 1, InetAddress.getByName(host(config)))) {
                return probe.getLocalPort();
              } catch (IOException taken) {
                return 0;
              }
            });
  }
}
