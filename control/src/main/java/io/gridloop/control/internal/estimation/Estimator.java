package io.gridloop.control.internal.estimation;

import io.gridloop.control.Cycle.Flag;
import io.gridloop.control.Settings;
import io.gridloop.control.Telemetry;
import io.gridloop.control.internal.fit.BadDataIdentification;
import io.gridloop.control.internal.fit.Fitted;
import io.gridloop.control.internal.fit.Readings;
import io.gridloop.control.internal.fit.Scan;
import io.gridloop.control.internal.meters.Balance;
import io.gridloop.control.internal.meters.BranchCheck;
import io.gridloop.control.internal.meters.Calibration;
import io.gridloop.control.internal.meters.Noise;
import io.gridloop.control.internal.meters.Power;
import io.gridloop.control.internal.meters.Resolution;
import io.gridloop.control.internal.meters.Suspects;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.control.internal.windows.Frame;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.Admittances;
import io.gridloop.grid.equations.BusMatrix;
import io.gridloop.grid.equations.SingularMatrixException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a frame to an estimate. It remembers the meters that it has found wrong, and holds native
 * memory.
 */
public final class Estimator implements AutoCloseable {
  /** Checks that hold within these are exact, but for the rounding of recorded values. */
  private static final double EXACT_MVA = 0.2;

  private static final double EXACT_PU = 0.002;

  /** The readings on one topology, with their fit unless they need none. */
  private record Pass(
      SwitchCheck.Finding topology,
      Grid grid,
      Admittances admittances,
      Noise noise,
      Optional<Fitted> fitted) {}

  private final Settings settings;
  private final Function<Grid, Admittances> admittancesOf;
  private final SwitchCheck switchCheck = new SwitchCheck();
  private final Positions positions = new Positions();
  @Stored private final Suspects suspects = new Suspects();
  @Stored private final CarriedFlows carried = new CarriedFlows();
  @Stored private final Contradictions contradictions = new Contradictions();
  @Stored private double lastFlowNoise;
  private final Map<Power, BusMatrix> matrices = new EnumMap<>(Power.class);
  private @Nullable BusMatrix angles;
  private @Nullable Grid wired;

  public Estimator(Settings settings, Function<Grid, Admittances> admittancesOf) {
    this.settings = settings;
    this.admittancesOf = admittancesOf;
  }

  /** For a grid whose units have had no command. */
  public Estimate estimate(Frame frame) {
    return estimate(frame, unit -> 0);
  }

  /**
   * Overwrites in the frame what it does not believe.
   *
   * @param stepMw by unit, the size of the steps that it has been told to make lately
   */
  public Estimate estimate(Frame frame, IntToDoubleFunction stepMw) {
    Resolution resolution = Resolution.of(frame);
    suspects.review(frame);
    SwitchCheck.doubtReadingsThatMissedASwitching(frame, suspects);
    SwitchCheck.Finding topology = switchCheck.check(frame, suspects, resolution);
    frame.gatherAtHubs(topology.grid());
    List<Integer> leftOut = suspects.leftOut();
    carry(frame, positions.apply(topology.grid(), frame), resolution, stepMw);
    Pass pass = pass(frame, topology, resolution);
    if (!suspects.leftOut().equals(leftOut)) {
      // A meter that has lost or regained its credit may have been all that a switch state rested
      // on.
      topology = switchCheck.check(frame, suspects, resolution);
      pass = topology.equals(pass.topology()) ? pass : pass(frame, topology, resolution);
    }
    List<Flag> flags = new ArrayList<>(topology.flags());
    List<Integer> undecided =
        contradictions.update(
            frame,
            suspects,
            pass.fitted().map(fitted -> fitted.undecided().keySet()).orElse(Set.of()));
    undecided.forEach(point -> flags.add(Suspects.undecided(frame, point)));
    flags.addAll(suspects.flags(frame));
    suspects.remember(frame);
    carried.remember(frame, pass.grid());
    List<Precision.Story> ofJumps = carried.stories(frame, pass.grid());
    Precision precision =
        pass.fitted().map(Reconciliation::apply).orElse(new Precision(pass.noise(), null));
    // No unit is moved from such a reading.
    undecided.stream()
        .filter(point -> frame.points().signalAt(point) == Telemetry.Signal.P_MW)
        .forEach(point -> frame.set(point, Double.NaN));
    ofJumps.forEach(precision::add);
    carried.correct(frame, pass.grid(), precision);
    lastFlowNoise = pass.noise().flow();
    return new Estimate(frame, pass.grid(), pass.admittances(), precision, flags);
  }

  private void carry(Frame frame, Grid grid, Resolution resolution, IntToDoubleFunction stepMw) {
    suspects.applyTo(frame);
    rewire(grid);
    angles = angles == null ? new BusMatrix(grid, 1) : angles;
    try {
      carried.advance(
          frame,
          grid,
          Noise.ofDisplay(frame, resolution, settings, lastFlowNoise),
          suspects,
          stepMw,
          angles);
    } catch (SingularMatrixException e) {
      // A series capacitor may cancel its line. Nothing is carried then, and the fit still runs.
    }
  }

  private Pass pass(Frame frame, SwitchCheck.Finding topology, Resolution resolution) {
    Grid grid = positions.apply(topology.grid(), frame);
    suspects.applyTo(frame);
    Admittances model = admittancesOf.apply(grid);
    BranchCheck[] checks = BranchCheck.all(frame, grid, model);
    Noise noise = Noise.of(frame, grid, model, checks, resolution, settings);
    Admittances admittances = Calibration.apply(frame, grid, model, checks, noise);
    if (admittances != model) {
      checks = BranchCheck.all(frame, grid, admittances);
      noise = Noise.of(frame, grid, admittances, checks, resolution, settings);
    }

    if (noise.isExact() && suspects.leftOut().isEmpty() && fitsAsItIs(frame, grid, checks)) {
      return new Pass(topology, grid, admittances, noise, Optional.empty());
    }
    Fitted fitted =
        BadDataIdentification.run(
            Scan.of(frame, grid, admittances, noise, suspects, carried.hints(frame, grid)),
            power -> matrix(grid, power));
    // Noise that was read off wrong meters is none.
    Noise cleaned =
        Noise.of(
            frame,
            grid,
            admittances,
            BranchCheck.all(frame, grid, admittances),
            resolution,
            settings);
    if (cleaned.judgedPu() < noise.judgedPu() / 2
        || cleaned.judgedMva(100) < noise.judgedMva(100) / 2) {
      noise = cleaned;
      fitted =
          BadDataIdentification.run(
              Scan.of(frame, grid, admittances, noise, suspects, carried.hints(frame, grid)),
              power -> matrix(grid, power));
    }
    return new Pass(topology, grid, admittances, noise, Optional.of(fitted));
  }

  /**
   * Whether every flow and controlled unit in the zone has witnesses and all agree, so that a fit
   * could only repeat the readings.
   */
  private static boolean fitsAsItIs(Frame frame, Grid grid, BranchCheck[] checks) {
    boolean[] balanced = new boolean[grid.buses().size()];
    for (int bus = 0; bus < balanced.length; bus++) {
      Balance mw = Balance.of(frame, grid, bus, Power.ACTIVE);
      Balance mvar = Balance.of(frame, grid, bus, Power.REACTIVE);
      if ((mw != null && Math.abs(mw.sum()) > EXACT_MVA)
          || (mvar != null && Math.abs(mvar.sum()) > EXACT_MVA)) {
        return false;
      }
      balanced[bus] = mw != null && mvar != null;
    }
    for (int b = 0; b < checks.length; b++) {
      BranchCheck check = checks[b];
      if (grid.isLive(b)
          && grid.branches().get(b).metered()
          && (check == null
              || Math.abs(check.residualMw()) > EXACT_MVA
              || Math.abs(check.residualMvar()) > EXACT_MVA
              || Math.abs(check.residualPu()) > EXACT_PU
              || !(balanced[grid.busOfEnd(2 * b)] || balanced[grid.busOfEnd(2 * b + 1)]))) {
        return false;
      }
    }
    return IntStream.range(0, grid.generators().size())
        .noneMatch(
            g ->
                Readings.looksNegated(frame, grid, g)
                    || (grid.isControlled(g)
                        && grid.generators().get(g).metered()
                        && !balanced[grid.busOfGenerator(g)]));
  }

  private BusMatrix matrix(Grid grid, Power power) {
    rewire(grid);
    return matrices.computeIfAbsent(power, unused -> new BusMatrix(grid, 2));
  }

  private void rewire(Grid grid) {
    if (wired == null || !wired.sharesWiringWith(grid)) {
      close();
      wired = grid;
    }
  }

  @Override
  public void close() {
    matrices.values().forEach(BusMatrix::close);
    matrices.clear();
    if (angles != null) {
      angles.close();
    }
    angles = null;
  }
}
