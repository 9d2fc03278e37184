package io.gridloop.cli;

import static io.gridloop.console.Words.format;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.cases.Case;
import io.gridloop.simulator.PowerFlow;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "powerflow",
    description = "Solves a case, and writes buses.csv and branches.csv.",
    footer = "  gridloop powerflow ieee118 --no-q-limits --out out/ieee118")
final class PowerFlowCommand implements Runnable {
  private final Session session;

  @Parameters(paramLabel = "CASE", description = CaseArgument.DESCRIPTION)
  private String name = "";

  @Option(
      names = "--no-q-limits",
      description = "Let regulators hold their voltage whatever MVAr it takes.")
  private boolean unlimited;

  @Option(names = "--out", paramLabel = "DIR", description = "Where to write. Default: out.")
  private Path out = Path.of("out");

  @Mixin private CaseArgument cases = new CaseArgument();

  PowerFlowCommand(Session session) {
    this.session = session;
  }

  @Override
  public void run() {
    Case read = cases.load(name);
    Grid grid = read.grid();
    try (PowerFlow flow = new PowerFlow(grid, !unlimited)) {
      flow.solve()
          .ifPresent(
              cause -> {
                throw new Failure(
                    name
                        + " has no solution: "
                        + cause
                        + (unlimited ? "" : "; it may have one with --no-q-limits"));
              });
      OperatingPoint point = flow.point();
      CsvFile.write(
          out.resolve("buses.csv"),
          List.of("bus", "v_pu", "angle_deg"),
          IntStream.range(0, grid.buses().size())
              .mapToObj(
                  bus ->
                      List.of(
                          grid.buses().get(bus).id(),
                          CsvFile.fixed(point.voltagePu[bus], 8),
                          CsvFile.fixed(flow.angleDeg(bus), 6)))
              .toList());
      CsvFile.write(
          out.resolve("branches.csv"),
          List.of("branch", "p_from_mw", "q_from_mvar", "p_to_mw", "q_to_mvar"),
          IntStream.range(0, grid.branches().size())
              .mapToObj(
                  b ->
                      List.of(
                          grid.branches().get(b).id(),
                          CsvFile.fixed(point.flowMw[2 * b], 5),
                          CsvFile.fixed(point.flowMvar[2 * b], 5),
                          CsvFile.fixed(point.flowMw[2 * b + 1], 5),
                          CsvFile.fixed(point.flowMvar[2 * b + 1], 5)))
              .toList());
      DoubleSummaryStatistics voltages =
          Arrays.stream(point.voltagePu).filter(voltage -> voltage > 0).summaryStatistics();
      session.say(
          format(
              "Solved %d buses and %d branches: voltages from %.4f to %.4f pu, losses %.2f MW.",
              grid.buses().size(),
              grid.branches().size(),
              voltages.getMin(),
              voltages.getMax(),
              Arrays.stream(point.flowMw).sum()));
    }
    if (!read.notes().isEmpty()) {
      session.say(
          "Reading the case took "
              + read.notes().size()
              + " repairs or simplifications; 'gridloop grid check' lists them.");
    }
    session.say("Results are in " + out);
  }
}
