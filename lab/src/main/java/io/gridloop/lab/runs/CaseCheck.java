package io.gridloop.lab.runs;

import static io.gridloop.job.Text.format;

import io.gridloop.console.Words;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Element;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.cases.Case;
import io.gridloop.job.Terminal;
import io.gridloop.job.Text;
import io.gridloop.scada.TagAdvice;
import io.gridloop.scada.TagMap;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.simulator.plant.Plant;
import io.gridloop.simulator.plant.StoredSolution;
import io.gridloop.simulator.scenario.Scenario;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Prints what was read from a case, what was repaired, and what the controller will lack.
 *
 * @param all whether to list everything, however long
 */
public record CaseCheck(Terminal terminal, boolean all) {

  private static final int MAX_NAMED = 10;

  private static final int MAX_LINES = 20;

  public void print(String name, Case read, Optional<TagMap> tags) {
    Grid grid = read.grid();
    tags.ifPresent(map -> map.check(grid));
    size(name, grid);
    lines("Repairs and simplifications", read.notes());
    devices(grid);
    gaps(grid);
    if (!baseCase(grid, true)) {
      baseCase(grid, false);
    }
    StoredSolution.compare(grid).ifPresent(terminal::say);
    tags.ifPresent(map -> coverage(grid, map));
  }

  private void size(String name, Grid grid) {
    List<Branch> live = those(grid.branches(), grid::isLive);
    List<Generator> controlled = those(grid.generators(), grid::isControlled);
    terminal.say(
        format(
            "%s: %d buses, %d branches (%d live), %d generators (%d running, %d controllable)",
            name,
            grid.buses().size(),
            grid.branches().size(),
            live.size(),
            grid.generators().size(),
            those(grid.generators(), grid::isRunning).size(),
            controlled.size()));
    terminal.say(
        format(
            "Load %.1f MW, base %.0f MVA, slack %s",
            grid.buses().stream().mapToDouble(Bus::loadMw).sum(),
            grid.baseMva(),
            grid.buses().get(grid.slack()).id()));
    if (grid.references().length > 1) {
      terminal.say(
          grid.references().length
              + " islands, with the references "
              + Text.some(
                  Arrays.stream(grid.references())
                      .mapToObj(bus -> grid.buses().get(bus).id())
                      .toList(),
                  MAX_NAMED));
    }
    long breakers = grid.branches().stream().filter(Branch::isBreaker).count();
    if (breakers > 0) {
      terminal.say(
          breakers
              + " of the branches are breakers; the closed ones join the buses into "
              + those(grid.buses(), grid::isLiveHub).size()
              + " live ones");
    }
  }

  private void devices(Grid grid) {
    if (grid.devices().size() > 0) {
      lines(
          "Devices",
          grid.devices().all().stream()
              .sorted(Comparator.comparing(device -> !device.terms().controllable()))
              .map(
                  device ->
                      format(
                          "%s: %s at %s, from %.0f to %.0f%s",
                          device.id(),
                          Words.of(device.kind()),
                          device.element().strip(),
                          device.range().min(),
                          device.range().max(),
                          (device.kind().isStepped()
                                  ? format(" steps of %.4g", device.stepSize())
                                  : " MW")
                              + (device.terms().controllable() ? "" : "; not offered")))
              .toList());
    }
    if (!grid.contingencies().isEmpty()) {
      terminal.say("Outages listed: " + grid.contingencies().size());
    }
  }

  private void gaps(Grid grid) {
    List<Branch> live = those(grid.branches(), grid::isLive);
    List<Generator> controlled = those(grid.generators(), grid::isControlled);
    List<Element> elements =
        Stream.of(grid.buses(), grid.branches(), grid.generators())
            .<Element>flatMap(List::stream)
            .toList();
    if (!elements.stream().allMatch(Element::metered)) {
      names("Outside the zone, and not protected", elements, element -> !element.metered());
    }
    names(
        "Unrated branches, which are not protected", live, branch -> !branch.rating().isLimited());
    names(
        "Buses without voltage limits",
        those(grid.buses(), grid::isLiveHub),
        bus -> bus.voltageLimitsPu().equals(Range.UNLIMITED));
    names(
        "Units without a ramp, which get ramp_mw_per_s",
        controlled,
        unit -> unit.dispatch().rampUpMwPerS() == 0 || unit.dispatch().rampDownMwPerS() == 0);
    names(
        "Units outside their MW range",
        controlled,
        unit -> unit.rangeMw().excess(unit.outputMw()) > 1e-6);
  }

  private boolean baseCase(Grid grid, boolean reactiveLimits) {
    String title = "the base case, " + (reactiveLimits ? "with" : "without") + " reactive limits";
    try (Plant plant =
        new Plant(grid, new Scenario.Physics(reactiveLimits, 1, Optional.empty(), 0))) {
      Optional<String> failure = plant.solve();
      failure.ifPresentOrElse(
          cause -> terminal.say("No solution for " + title + ": " + cause),
          () ->
              lines(
                  "Violations in " + title,
                  plant.violations().stream()
                      .map(id -> describe(plant, grid.element(id)))
                      .toList()));
      return failure.isEmpty();
    }
  }

  private static String describe(Plant plant, Element element) {
    int position = plant.grid().positionOf(element);
    return element instanceof Bus bus
        ? format(
            "%s: %.4f pu, limits %.4f to %.4f",
            bus.id(),
            plant.point().voltagePu[position],
            bus.voltageLimitsPu().min(),
            bus.voltageLimitsPu().max())
        : format(
            "%s: %.1f %% of its rating",
            element.id(),
            100 * (1 + plant.overloadMva(position) / plant.grid().ratingMva(position)));
  }

  /**
   * Counts as the controller does: a voltage for a bus, P and Q at one end for a branch, MW for a
   * unit.
   */
  private void coverage(Grid grid, TagMap map) {
    Set<String> mapped =
        map.tags().stream()
            .filter(tag -> tag.quantity().isPresent())
            .map(tag -> tag.quantity().get() + " " + grid.ordinalOf(tag.element()))
            .collect(Collectors.toSet());
    BiPredicate<Element, Quantity> has =
        (element, quantity) -> mapped.contains(quantity + " " + grid.ordinalOf(element.id()));
    Set<Integer> measuredHubs =
        grid.buses().stream()
            .filter(bus -> has.test(bus, Quantity.V_PU))
            .map(bus -> grid.hubOf(grid.positionOf(bus)))
            .collect(Collectors.toSet());
    List<Bus> buses = those(grid.buses(), grid::isLiveHub).stream().filter(Bus::metered).toList();
    List<Branch> branches =
        those(grid.branches(), grid::isLive).stream().filter(Branch::metered).toList();
    List<Generator> units =
        those(grid.generators(), grid::isRunning).stream().filter(Generator::metered).toList();
    terminal.say(
        "The tag map has "
            + map.tags().size()
            + " tags"
            + (map.undecided() > 0
                ? ", and " + map.undecided() + " rows without an element and a quantity."
                : "."));
    new TagAdvice(grid, map).remarks().forEach(terminal::say);
    int missing =
        names(
                "Buses without a voltage tag",
                buses,
                bus -> !measuredHubs.contains(grid.positionOf(bus)))
            + names(
                "Branches without MW and MVAr tags at one end",
                branches,
                branch ->
                    !(has.test(branch, Quantity.P_FROM_MW)
                            && has.test(branch, Quantity.Q_FROM_MVAR))
                        && !(has.test(branch, Quantity.P_TO_MW)
                            && has.test(branch, Quantity.Q_TO_MVAR)))
            + names(
                "Units without a MW tag, which are not moved",
                units,
                unit -> !has.test(unit, Quantity.P_MW));
    double share = 1 - (double) missing / (buses.size() + branches.size() + units.size());
    terminal.say(
        format(
            "Coverage: %.1f %%; below min_coverage (%.0f %% by default) the controller holds.",
            100 * share, 100 * Settings.DEFAULTS.get(Setting.MIN_COVERAGE)));
  }

  private static <E> List<E> those(List<E> elements, IntPredicate wanted) {
    return IntStream.range(0, elements.size()).filter(wanted).mapToObj(elements::get).toList();
  }

  private <E extends Element> int names(String title, List<E> elements, Predicate<E> wanted) {
    List<String> ids = elements.stream().filter(wanted).map(Element::id).toList();
    terminal.say(
        title
            + ": "
            + (ids.isEmpty()
                ? "none"
                : ids.size()
                    + " of "
                    + elements.size()
                    + " ("
                    + Text.some(ids, all ? ids.size() : MAX_NAMED)
                    + ")"));
    return ids.size();
  }

  private void lines(String title, List<String> lines) {
    terminal.say(title + ": " + (lines.isEmpty() ? "none" : lines.size()));
    lines.stream().limit(all ? lines.size() : MAX_LINES).forEach(line -> terminal.say("  " + line));
    if (!all && lines.size() > MAX_LINES) {
      terminal.say("  ... and " + (lines.size() - MAX_LINES) + " more; --all lists them");
    }
  }
}
