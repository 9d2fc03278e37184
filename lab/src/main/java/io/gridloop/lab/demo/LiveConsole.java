package io.gridloop.lab.demo;

import io.gridloop.console.Board;
import io.gridloop.console.ConsoleServer;
import io.gridloop.console.DemoControls;
import io.gridloop.job.Failure;
import io.gridloop.scada.TagMap;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.monitoring.TopicFollower;
import java.io.IOException;
import java.util.Optional;

/** The console's server, with its board kept up with the topics. */
public final class LiveConsole implements AutoCloseable {
  public static final int DEFAULT_PORT = 8470;

  private final TopicFollower follower;
  private final ConsoleServer server;
  private final String host;

  public LiveConsole(
      Connection connection,
      String host,
      int port,
      Optional<TagMap> tags,
      Optional<DemoControls> demo) {
    this.host = host;
    Board board = tags.map(map -> new Board(map::namesOf)).orElseGet(Board::new);
    demo.ifPresent(unused -> board.allowAnyClock());
    follower = new TopicFollower(connection, board::accept, board::setConnected);
    try {
      server = new ConsoleServer(host, port, board, demo);
    } catch (IOException e) {
      follower.close();
      throw new Failure("cannot listen on " + host + ":" + port + ": " + e.getMessage());
    }
  }

  public String url() {
    return "http://" + host + ":" + server.port() + "/";
  }

  @Override
  public void close() {
    try (follower) {
      server.close();
    }
  }
}
