package io.gridloop.lab.runs;

import static io.gridloop.job.Text.format;

import io.gridloop.grid.Grid;
import io.gridloop.grid.OperatingPoint;
import io.gridloop.grid.cases.Case;
import io.gridloop.job.CsvFile;
import io.gridloop.job.Failure;
import io.gridloop.job.Terminal;
import io.gridloop.simulator.plant.PowerFlow;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Solves a case, writes its buses and branches, and sums it up. */
public record CaseSolution(Terminal terminal, Path out) {
  public void write(String name, Case read, boolean reactiveLimits) {
    Grid grid = read.grid();
    try (PowerFlow flow = new PowerFlow(grid, reactiveLimits)) {
      flow.solve()
          .ifPresent(
              cause -> {
                throw new Failure(
                    name
                        + " has no solution: "
                        + cause
                        + (reactiveLimits ? "; it may have one with --no-q-limits" : ""));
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
      terminal.say(
          format(
              "Solved %d buses and %d branches: voltages from %.4f to %.4f pu, losses %.2f MW.",
              grid.buses().size(),
              grid.branches().size(),
              voltages.getMin(),
              voltages.getMax(),
              Arrays.stream(point.flowMw).sum()));
    }
    if (!read.notes().isEmpty()) {
      terminal.say(
          "Reading the case took "
              + read.notes().size()
              + " repairs or simplifications; 'gridloop grid check' lists them.");
    }
    terminal.say("Results are in " + out);
  }
}
