package io.gridloop.control.internal.security;

import io.gridloop.control.Security;
import io.gridloop.control.Security.Cure;
import io.gridloop.control.Security.Remedy;
import io.gridloop.control.Security.Threat;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.control.internal.estimation.Estimate;
import io.gridloop.control.internal.limits.Assessment;
import io.gridloop.control.internal.limits.Limits;
import io.gridloop.control.internal.limits.WatchedLimit;
import io.gridloop.control.internal.optimization.Optimizer;
import io.gridloop.control.internal.sensitivity.Linearization;
import io.gridloop.control.internal.sensitivity.OutageFactors;
import io.gridloop.control.internal.state.Stored;
import io.gridloop.grid.Contingency;
import io.gridloop.grid.Element;
import io.gridloop.grid.Grid;
import io.gridloop.grid.equations.AcJacobian;
import io.gridloop.lp.Solvers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Goes round a grid's outages, a share in each cycle, and remembers what it found. Which share is
 * due follows from the time alone, so a replay can start anywhere. Holds native memory.
 */
public final class OutageMonitor implements AutoCloseable {
  /** How much may be screened in a cycle. */
  public enum Share {
    /** A few tenths of a second's work. */
    FULL(600_000, 30_000),
    /** Beside the steps of a correction that is under way: less than one load flow. */
    SMALL(3000, 0);

    /** Outages, and plans, times buses. */
    private final double screenings;

    private final double plans;

    Share(double screenings, double plans) {
      this.screenings = screenings;
      this.plans = plans;
    }
  }

  /** In any cycle, so that a large grid is still watched while it is being corrected. */
  private static final int LEAST_OUTAGES = 16;

  private static final int MAX_THREATS = 500;
  private static final int MAX_BREACHES = 10;
  private static final int MAX_LIMITS = 1000;
  private static final int MAX_FLOWS_OF_ONE = 40;

  /** A cure is planned again in each span of this length. */
  private static final long PLAN_SPAN_MS = 60_000;

  /** An outage that could be corrected in this share of the time may be let get worse. */
  private static final double AMPLE = 0.5;

  private final Settings settings;
  private final boolean securing;
  private final RemedyPlanner cures;
  private final Linearization scratch = new Linearization();
  @Stored private final SortedMap<Integer, Finding> findings = new TreeMap<>();

  /** By outage: when it was screened; 0 if it has not been since the last switching. */
  @Stored private long[] screenedMs = {};

  @Stored private long switches;
  private List<Contingency> outages = List.of();

  public OutageMonitor(Settings settings, Solvers solvers) {
    this.settings = settings;
    cures = new RemedyPlanner(new Optimizer(settings, scratch, solvers));
    securing = settings.text(Setting.SECURITY).equals("secure");
  }

  /** Begins a cycle. */
  public void follow(Grid grid) {
    if (settings.text(Setting.SECURITY).equals("off")) {
      findings.clear();
      screenedMs = new long[0];
      return;
    }
    outages = outages.isEmpty() ? Contingency.allOf(grid) : outages;
    long now = 1;
    for (List<? extends Element> kind : List.of(grid.branches(), grid.generators())) {
      for (Element element : kind) {
        now = now * 0x100000001b3L + (element.inService() ? 1 : 2);
      }
    }
    if (now != switches || screenedMs.length != outages.size()) {
      switches = now;
      screenedMs = new long[outages.size()];
    }
  }

  /** Screens the outages whose turn it is. */
  public void screen(Assessment assessment, AcJacobian jacobian, Share share) {
    Estimate estimate = assessment.estimate();
    double perBus = settings.get(Setting.EFFORT) / estimate.grid().buses().size();
    int turns =
        (int)
            Math.ceil(
                outages.size()
                    / Math.max(
                        1,
                        Math.max(
                            LEAST_OUTAGES * settings.get(Setting.EFFORT),
                            share.screenings * perBus)));
    double plans = Math.ceil(share.plans * perBus);
    ContingencyScreen screen = new ContingencyScreen(assessment, jacobian, scratch, securing);

    long nowMs = estimate.nowMs();
    for (int i =
            (int) (estimate.windowMs() / settings.millis(Setting.CYCLE_S) % Math.max(1, turns));
        i < outages.size();
        i += turns) {
      Finding earlier = findings.remove(i);
      Finding planned =
          earlier != null && screenedMs[i] != 0 && earlier.plannedMs() != 0 ? earlier : null;
      screenedMs[i] = nowMs;
      ContingencyScreen.Result result = screen.of(outages.get(i)).orElse(null);
      if (result == null) {
        continue;
      }
      Cure cure = cures.unplanned(result);
      long plannedMs = 0;
      if (RemedyPlanner.needsPlan(result)
          && (planned == null || planned.plannedMs() / PLAN_SPAN_MS != nowMs / PLAN_SPAN_MS)
          && plans-- > 0) {
        cure = cures.planned(result);
        plannedMs = nowMs;
      } else if (RemedyPlanner.needsPlan(result) && planned != null) {
        cure = RemedyPlanner.timed(planned.cure(), cure.permittedS());
        plannedMs = planned.plannedMs();
      }
      Finding finding =
          new Finding(
              nowMs,
              plannedMs,
              result.solved(),
              result.lostLoadMw(),
              (int) result.breaches().stream().filter(Security.Breach::isCaused).count(),
              worstFirst(result.breaches())
                  .filter(Security.Breach::isCaused)
                  .limit(MAX_BREACHES)
                  .toList(),
              cure,
              nearest(result.flows(), estimate));
      if (!finding.flows().isEmpty()
          || finding.threat(outages.get(i), nowMs, false).isDangerous()) {
        findings.put(i, finding);
      }
    }
  }

  /** Screens and plans every outage, and remembers nothing. */
  public void screenAll(
      Assessment assessment, AcJacobian jacobian, boolean withCures, Consumer<Threat> action) {
    ContingencyScreen screen = new ContingencyScreen(assessment, jacobian, scratch, false);

    for (Contingency outage : Contingency.allOf(assessment.estimate().grid())) {
      screen
          .of(outage)
          .ifPresent(
              result ->
                  action.accept(
                      new Threat(
                          outage,
                          0,
                          false,
                          result.solved(),
                          result.lostLoadMw(),
                          result.breaches().size(),
                          worstFirst(result.breaches()).toList(),
                          withCures && RemedyPlanner.needsPlan(result)
                              ? cures.planned(result)
                              : cures.unplanned(result))));
    }
  }

  private static Stream<Security.Breach> worstFirst(List<Security.Breach> breaches) {
    return breaches.stream().sorted(Comparator.comparingDouble(breach -> -breach.severity()));
  }

  private static List<OutageFactors> nearest(List<OutageFactors> flows, Estimate estimate) {
    return flows.stream()
        .sorted(
            Comparator.comparingDouble(
                flow ->
                    -Limits.afterOutage(estimate, 0, flow, 0).value()
                        / limitMva(estimate.grid(), flow)))
        .limit(MAX_FLOWS_OF_ONE)
        .toList();
  }

  private static double limitMva(Grid grid, OutageFactors flow) {
    return grid.branches().get(flow.end() / 2).rating().postOutageLimit()
        * grid.mvaPerRatingUnit(flow.end() / 2);
  }

  /** The assessment with the limits after outages, which are its only alarms. */
  public Assessment secured(Assessment present) {
    Estimate estimate = present.estimate();
    Grid grid = estimate.grid();
    boolean all = settings.text(Setting.SECURE_OUTAGES).equals("all");
    SortedMap<Integer, WatchedLimit> limits = new TreeMap<>();
    Set<Integer> excused = new HashSet<>();
    findings.forEach(
        (outage, finding) -> {
          Cure cure = finding.cure();
          boolean inTime = !all && cure.remedy() == Remedy.IN_TIME;
          if (screenedMs[outage] == 0
              || (inTime && cure.clearS().orElseThrow() < AMPLE * cure.permittedS())) {
            return;
          }
          for (OutageFactors flow : finding.flows()) {
            WatchedLimit limit =
                Limits.afterOutage(
                    estimate,
                    outage,
                    flow,
                    all ? limitMva(grid, flow) : grid.ratingMva(flow.end() / 2));
            if (Double.isFinite(limit.span()) && grid.isLive(flow.end() / 2)) {
              limits.put(limit.id(), limit);
              if (inTime || (!all && cure.remedy() == Remedy.UNKNOWN)) {
                excused.add(limit.id());
              }
            }
          }
        });
    List<WatchedLimit> kept =
        limits.values().stream()
            .sorted(Comparator.comparingDouble(limit -> -limit.excess() / limit.span()))
            .limit(MAX_LIMITS)
            .sorted(Comparator.comparingInt(WatchedLimit::id))
            .toList();
    return present.with(
        kept,
        kept.stream()
            .filter(
                limit ->
                    limit.excess() > 2 * limit.sigma(limit.value())
                        && !excused.contains(limit.id()))
            .toList());
  }

  public Security report(long nowMs) {
    List<Threat> threats =
        findings.entrySet().stream()
            .map(
                entry ->
                    entry
                        .getValue()
                        .threat(
                            outages.get(entry.getKey()), nowMs, screenedMs[entry.getKey()] == 0))
            .filter(Threat::isDangerous)
            .sorted(Threat.WORST_FIRST)
            .toList();
    LongSummaryStatistics times =
        Arrays.stream(screenedMs).filter(timeMs -> timeMs != 0).summaryStatistics();
    return new Security(
        outages.size(),
        (int) times.getCount(),
        Math.max(0, nowMs - Math.min(nowMs, times.getMin())) / 1000.0,
        threats.size(),
        threats.subList(0, Math.min(MAX_THREATS, threats.size())));
  }

  @Override
  public void close() {
    scratch.close();
  }
}
