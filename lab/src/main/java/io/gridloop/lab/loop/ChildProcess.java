package io.gridloop.lab.loop;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.job.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Another Gridloop command, in a JVM of its own, with its output in a file. */
public final class ChildProcess implements AutoCloseable {
  private final Process process;
  private final Path log;

  /** Starts the program, which is the class with the command line's main method. */
  public ChildProcess(Class<?> program, Path log, List<String> jvmOptions, List<String> arguments) {
    this.log = log;
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path")));
    // KLU unpacks native code into the temporary folder, and a killed process leaves it
    // there.
    command.add("-Djava.io.tmpdir=" + log.toAbsolutePath().getParent());
    command.addAll(jvmOptions);
    command.add(program.getName());
    command.addAll(arguments);
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("GRIDLOOP_"));
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** All that it has printed. */
  public String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether it has printed the text. Throws if it has ended without doing so. */
  public boolean hasSaid(String text) {
    boolean alive = process.isAlive();
    boolean said = output().contains(text);
    if (!said && !alive) {
      requireAlive();
    }
    return said;
  }

  public void requireAlive() {
    if (!process.isAlive()) {
      throw new Failure("a child process ended early: " + output().strip().replace('\n', ' '));
    }
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public long pid() {
    return process.pid();
  }

  /** For example STOP or CONT. */
  public void signal(String name) {
    try {
      if (new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
              .start()
              .onExit()
              .join()
              .exitValue()
          != 0) {
        throw new Failure("could not send SIG" + name + " to a child process");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits for its end, and returns its exit code. */
  public int exitCode() {
    return process.onExit().join().exitValue();
  }

  /** SIGKILL. */
  public void kill() {
    process.destroyForcibly();
    exitCode();
  }

  @Override
  public void close() {
    kill();
  }
}
