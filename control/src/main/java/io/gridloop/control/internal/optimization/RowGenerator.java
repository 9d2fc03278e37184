package io.gridloop.control.internal.optimization;

import static java.util.Objects.requireNonNull;

import io.gridloop.lp.LpSolver;
import io.gridloop.lp.Solution;
import io.gridloop.lp.Work;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Solves a linear program that has far too many limits to write down, of which few will bind. It
 * starts without their rows, adds the worst that a solution breaks, and solves again, until nothing
 * is broken.
 *
 * @param <R> what names a row
 */
public final class RowGenerator<R> {
  /** A row that a solution breaks, and how badly. */
  public record Breach<R>(R row, double severity) {}

  /** The limits of one program. */
  public interface Rows<R> {
    /** Takes note of a solution, and returns what it breaks. */
    List<Breach<R>> brokenBy(Solution solution);

    /** Adds as many of these to the problem as the work allows, and returns those. */
    List<R> add(List<R> rows);
  }

  private final LpSolver solver;
  private final Rows<R> rows;
  private final Work work;
  private final int leastPerRound;
  private @Nullable Solution last;
  private final Set<R> added = new HashSet<>();

  /**
   * A row often mends its neighbours too, so a round adds only so many, or a quarter of those that
   * are there.
   */
  public RowGenerator(LpSolver solver, Rows<R> rows, Work work, int leastPerRound) {
    this.solver = solver;
    this.rows = rows;
    this.work = work;
    this.leastPerRound = leastPerRound;
  }

  /** For rows that are known to be needed. */
  public void add(List<R> wanted) {
    added.addAll(rows.add(wanted));
  }

  /** Adds the worst of those that are not there yet, and returns whether there were any. */
  public boolean addWorst(List<Breach<R>> breaches) {
    List<R> wanted =
        breaches.stream()
            .filter(breach -> !added.contains(breach.row()))
            .sorted(Comparator.comparingDouble(breach -> -breach.severity()))
            .limit(Math.max(leastPerRound, added.size() / 4))
            .map(Breach::row)
            .toList();
    add(wanted);
    return !wanted.isEmpty();
  }

  /** Of the last solve. */
  public Solution solution() {
    return requireNonNull(last);
  }

  /**
   * Tells of every solution on the way that still breaks a limit, for a caller whose work may run
   * out.
   */
  public Solution.Status solve(Runnable onTheWay) {
    while (true) {
      Solution solution = solver.solve();
      last = solution;
      if (solution.status() != Solution.Status.OPTIMAL) {
        return solution.status();
      }
      // What a row that is there still misses is the curvature of its limit.
      if (!addWorst(rows.brokenBy(solution))) {
        return Solution.Status.OPTIMAL;
      }
      onTheWay.run();
      if (work.isSpent()) {
        return Solution.Status.OUT_OF_WORK;
      }
    }
  }
}
