package io.gridloop.cli.studies;

import io.gridloop.cli.common.CaseArgument;
import io.gridloop.cli.common.Flags;
import io.gridloop.cli.common.Program;
import io.gridloop.grid.InputException;
import io.gridloop.job.Terminal;
import io.gridloop.lab.bench.Bench;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "bench",
    description = "Times the hot paths, warm, beside Open Load Flow, and writes bench.json.",
    footer = {"  gridloop bench ieee118", "  gridloop bench ieee118 --also streams,replay"})
public final class BenchCommand implements Runnable {

  private final Terminal terminal;
  private final Program program;

  @Parameters(paramLabel = "CASE", description = CaseArgument.DESCRIPTION)
  private String name = "";

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "For each path, after twice as long of warming up. Default: 3.")
  private double seconds = 3;

  @Option(
      names = "--also",
      split = ",",
      paramLabel = "PART",
      description =
          "streams: throughput and latency beside a pass-through topology. replay: beside a plain"
              + " consumer. elements: the same, with one record for each element. heap: of a"
              + " replay, beside one ten times as long. memory: many grids, and many cycles."
              + " restore: the changelog's size, and a cold start after a day beside one after a"
              + " minute. devices: a decision with up to 300 devices. screening: all branch"
              + " outages, beside Open Load Flow's security analysis.")
  private List<Bench.Extra> extras = List.of();

  @Option(
      names = "--scans",
      paramLabel = "N",
      description =
          "For the further parts. Defaults: 1500 for streams, 21600 for replay, elements, heap and"
              + " restore, 100000 for memory.")
  private @Nullable Integer scans;

  @Option(names = "--out", paramLabel = "DIR", description = "Where to write. Default: out.")
  private Path out = Path.of("out");

  @Mixin private CaseArgument cases = new CaseArgument();

  BenchCommand(Terminal terminal, Program program) {
    this.terminal = terminal;
    this.program = program;
  }

  @Override
  public void run() {
    if (!(seconds > 0 && seconds <= 3600)) {
      throw new InputException("--seconds must be above 0 and at most 3600");
    }
    OptionalInt count =
        scans == null
            ? OptionalInt.empty()
            : OptionalInt.of(Flags.within("--scans", scans, 10_000_000));
    new Bench(terminal, program.mainClass(), seconds, out)
        .run(CaseArgument.nameOf(name), cases.load(name).grid(), extras, count);
  }
}
