package io.gridloop.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable network, with its islands as the switches stand.
 *
 * <p>Numerical code addresses elements by their position in {@link #buses}, {@link #branches} and
 * {@link #generators}. Branch {@code b} has the <em>ends</em> {@code 2b} (from) and {@code 2b + 1}
 * (to), so {@code end ^ 1} is the far end. Arrays that this class returns are shared: do not write
 * to them.
 *
 * <p>Buses that closed breakers join are electrically one. The first of them is their {@linkplain
 * #hubOf hub}, and what this class says of a bus's ends, units, shunt and limits it says of the
 * hub.
 */
public final class Grid {
  /** The most buses, branches and generators together that a model or a case file may have. */
  public static final int MAX_ELEMENTS = 500_000;

  private final double baseMva;
  private final int slack;
  private final List<Bus> buses;
  private final List<Branch> branches;
  private final List<Generator> generators;
  private final Catalog catalog;
  private final Wiring wiring;
  private final Islands islands;
  private final Stations stations;
  private final int[] regulatedBus;
  private final int[][] regulatorsOf;
  private final boolean[] live;
  private final double[] ratingMva;
  private final boolean[] ratedByCurrent;
  private final Devices devices;
  private final List<Contingency> contingencies;

  /** Throws {@link InputException} if the parts do not fit together. */
  public static Grid of(
      double baseMva,
      String slackBus,
      List<Bus> buses,
      List<Branch> branches,
      List<Generator> generators) {
    Checks.require(baseMva > 0 && Double.isFinite(baseMva), "base MVA", "it must be positive");
    Catalog catalog = new Catalog(buses, branches, generators);
    return new Grid(
        baseMva,
        catalog.bus("the slack bus", slackBus),
        buses,
        branches,
        generators,
        catalog,
        null,
        Devices.NONE,
        List.of());
  }

  private Grid(
      double baseMva,
      int slack,
      List<Bus> buses,
      List<Branch> branches,
      List<Generator> generators,
      Catalog catalog,
      @Nullable Wiring earlier,
      Devices devices,
      List<Contingency> contingencies) {
    this.devices = devices;
    this.contingencies = contingencies;
    this.baseMva = baseMva;
    this.slack = slack;
    this.buses = List.copyOf(buses);
    this.branches = List.copyOf(branches);
    this.generators = List.copyOf(generators);
    this.catalog = catalog;
    int[] hubOf =
        Wiring.firstJoined(
            catalog, buses, branches, branch -> branch.isBreaker() && branch.inService());
    wiring =
        earlier != null && Arrays.equals(earlier.hubOf, hubOf)
            ? earlier
            : new Wiring(catalog, hubOf);
    islands = new Islands(catalog, wiring, slack, buses, branches, generators);
    stations = new Stations(wiring, baseMva, buses, branches);
    regulatedBus = new int[buses.size()];
    Arrays.setAll(regulatedBus, this::findRegulatedBus);
    regulatorsOf = Wiring.invert(regulatedBus, buses.size());
    this.live = new boolean[branches.size()];
    this.ratingMva = new double[branches.size()];
    this.ratedByCurrent = new boolean[branches.size()];
    for (int b = 0; b < branches.size(); b++) {
      Branch branch = branches.get(b);
      Checks.require(
          branch.rating().unit() == Rating.Unit.MVA || buses.get(busOfEnd(2 * b)).baseKv() > 0,
          branch.id(),
          "a rating in amperes needs the base kV of its from bus");
      live[b] =
          branch.inService()
              && !branch.isBreaker()
              && isEnergized(busOfEnd(2 * b))
              && islandOf(busOfEnd(2 * b)) == islandOf(busOfEnd(2 * b + 1));
      ratedByCurrent[b] = branch.rating().unit() == Rating.Unit.AMPERE;
      ratingMva[b] = branch.rating().limit() * mvaPerRatingUnit(b);
    }
  }

  /** The first regulator of a bus speaks for it. One that is cut off from its bus holds its own. */
  private int findRegulatedBus(int bus) {
    for (int g : generatorsAt(bus)) {
      if (isRegulating(g)) {
        return islandOf(wiring.regulatedBus[g]) == islandOf(bus) ? wiring.regulatedBus[g] : bus;
      }
    }
    return -1;
  }

  public double baseMva() {
    return baseMva;
  }

  /** The position of the bus that the model names as its slack. See {@link #references}. */
  public int slack() {
    return slack;
  }

  public List<Bus> buses() {
    return buses;
  }

  public List<Branch> branches() {
    return branches;
  }

  public List<Generator> generators() {
    return generators;
  }

  public Devices devices() {
    return devices;
  }

  /** As the user has listed them; see {@link Contingency#allOf}. */
  public List<Contingency> contingencies() {
    return contingencies;
  }

  public int busOfEnd(int end) {
    return wiring.busOfEnd[end];
  }

  public int busOfGenerator(int generator) {
    return wiring.busOfGenerator[generator];
  }

  /** The branch ends at a bus, open ones included. */
  public int[] endsAt(int bus) {
    return wiring.endsAtBus[bus];
  }

  /** The units at a bus, stopped ones included. */
  public int[] generatorsAt(int bus) {
    return wiring.generatorsAtBus[bus];
  }

  /** The bus that stands for this one, and for all that closed breakers join to it. */
  public int hubOf(int bus) {
    return wiring.hubOf[bus];
  }

  /** Whether the bus is energized and its own hub, so that it has a place in the equations. */
  public boolean isLiveHub(int bus) {
    return isEnergized(bus) && hubOf(bus) == bus;
  }

  /** Whether closed branches join the bus to a reference. */
  public boolean isEnergized(int bus) {
    return islands.islandOf[bus] != Islands.DEAD;
  }

  /** The bus that takes up each live island's imbalance, the largest island's first. */
  public int[] references() {
    return islands.references;
  }

  /** The place of the bus's island among the {@link #references}; -1 if it is dead. */
  public int islandOf(int bus) {
    return islands.islandOf[bus];
  }

  public boolean isReference(int bus) {
    return isEnergized(bus) && islands.references[islandOf(bus)] == bus;
  }

  /** Drawn at 1 pu by the shunts at a hub, and by the lines that hang on it open-ended. */
  public double shuntMw(int bus) {
    return stations.shuntMw[bus];
  }

  /** Injected at 1 pu by the same. */
  public double shuntMvar(int bus) {
    return stations.shuntMvar[bus];
  }

  /** Of all loads at a hub. */
  public VoltageDependence dependence(int bus) {
    return stations.dependence[bus];
  }

  /** The tightest of the buses that a hub joins. */
  public Range voltageLimitsPu(int bus) {
    return stations.voltageLimitsPu[bus];
  }

  /** The bus whose voltage the regulators at this one hold; -1 if it has none. */
  public int regulatedBus(int bus) {
    return regulatedBus[bus];
  }

  /** The buses whose regulators hold this one's voltage. */
  public int[] regulatorsOf(int bus) {
    return regulatorsOf[bus];
  }

  /** The units whose regulators hold this bus's voltage. They share one target. */
  public IntStream unitsRegulating(int bus) {
    return Arrays.stream(regulatorsOf(bus))
        .flatMap(at -> Arrays.stream(generatorsAt(at)))
        .filter(this::isRegulating);
  }

  /** Whether the branch is a closed and energized line or transformer. */
  public boolean isLive(int branch) {
    return live[branch];
  }

  /** Whether the unit is in service on an energized bus. */
  public boolean isRunning(int generator) {
    return generators.get(generator).inService() && isEnergized(busOfGenerator(generator));
  }

  /** Whether the unit runs and has a voltage regulator. */
  public boolean isRegulating(int generator) {
    return isRunning(generator) && generators.get(generator).hasRegulator();
  }

  /** Whether the controller and AGC may move the unit. Units at a reference bus never are moved. */
  public boolean isControlled(int generator) {
    return isRunning(generator)
        && !isReference(busOfGenerator(generator))
        && generators.get(generator).dispatch().controllable();
  }

  /** What the regulating units at a bus can inject together; empty if it has none. */
  public Optional<Range> regulatorRangeMvar(int bus) {
    double min = 0;
    double max = 0;
    boolean any = false;
    for (int g : generatorsAt(bus)) {
      if (isRegulating(g)) {
        min += generators.get(g).rangeMvar().min();
        max += generators.get(g).rangeMvar().max();
        any = true;
      }
    }
    return any ? Optional.of(new Range(min, max)) : Optional.empty();
  }

  /** The buses that have load or a unit in service, but no source. */
  public IntStream deadBuses() {
    return IntStream.range(0, buses.size()).filter(bus -> !isEnergized(bus) && isInUse(bus));
  }

  private boolean isInUse(int position) {
    Bus bus = buses.get(position);
    return bus.inService()
        && (bus.hasLoad()
            || Arrays.stream(generatorsAt(position)).anyMatch(g -> generators.get(g).inService()));
  }

  /**
   * The buses that have load or a unit in service, but no path to the slack: dead, or in another
   * island.
   */
  public List<String> islandedBuses() {
    return IntStream.range(0, buses.size())
        .filter(bus -> islands.partOf[bus] != islands.partOf[slack] && isInUse(bus))
        .mapToObj(bus -> buses.get(bus).id())
        .toList();
  }

  /** Says which buses are islanded, if any are. */
  public Optional<String> describeIsland() {
    List<String> ids = islandedBuses();
    int shown = Math.min(ids.size(), 5);
    String more = shown < ids.size() ? " and " + (ids.size() - shown) + " more" : "";
    return ids.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "islanded: no path from the slack bus to "
                + String.join(", ", ids.subList(0, shown))
                + more);
  }

  /** MVA at nominal voltage per unit of the branch's rating: 1 for MVA, √3·kV/1000 for amperes. */
  public double mvaPerRatingUnit(int branch) {
    return !ratedByCurrent[branch]
        ? 1
        : Math.sqrt(3) * buses.get(busOfEnd(2 * branch)).baseKv() / 1000;
  }

  /** The branch's permanent rating as MVA at nominal voltage; infinite if it has none. */
  public double ratingMva(int branch) {
    return ratingMva[branch];
  }

  /** Whether the branch's rating is in amperes. */
  public boolean isRatedByCurrent(int branch) {
    return ratedByCurrent[branch];
  }

  /** An element's place among buses, then branches, then generators; -1 if there is none. */
  public int ordinalOf(String id) {
    Integer ordinal = catalog.ordinals.get(id);
    return ordinal != null ? ordinal : catalog.unpadded.getOrDefault(id, -1);
  }

  /** The element at an {@link #ordinalOf ordinal}. */
  public Element element(int ordinal) {
    int branch = ordinal - buses.size();
    int generator = branch - branches.size();
    return branch < 0
        ? buses.get(ordinal)
        : generator < 0 ? branches.get(branch) : generators.get(generator);
  }

  /** Throws {@link InputException}, naming the nearest id, if there is no such element. */
  public Element element(String id) {
    int ordinal = ordinalOf(id);
    if (ordinal < 0) {
      throw Spelling.unknown("element", id, catalog.ordinals.keySet());
    }
    return element(ordinal);
  }

  /** As {@link #element(String)}, for an element that must be of one kind. */
  public <E extends Element> E element(String id, Class<E> kind) {
    Element element = element(id);
    Checks.require(
        kind.isInstance(element),
        id,
        "it is not a " + kind.getSimpleName().toLowerCase(Locale.ROOT));
    return kind.cast(element);
  }

  /** An element's position among those of its own kind. */
  public int positionOf(Element element) {
    int ordinal = ordinalOf(element.id());
    return element instanceof Bus
        ? ordinal
        : element instanceof Branch
            ? ordinal - buses.size()
            : ordinal - buses.size() - branches.size();
  }

  /** Whether the two descend from one model, with no breaker splitting or merging a bus between. */
  public boolean sharesWiringWith(Grid other) {
    return wiring == other.wiring;
  }

  /** Replaces the element that has the same id. It must stay on its buses. */
  public Grid with(Element changed) {
    return with(List.of(changed));
  }

  /** Replaces the elements that have the same ids. They must stay on their buses. */
  public Grid with(Collection<? extends Element> changed) {
    List<Bus> newBuses = new ArrayList<>(buses);
    List<Branch> newBranches = new ArrayList<>(branches);
    List<Generator> newGenerators = new ArrayList<>(generators);
    for (Element element : changed) {
      int position = positionOf(element(element.id(), element.getClass()));
      if (element instanceof Bus bus) {
        newBuses.set(position, bus);
      } else if (element instanceof Branch branch) {
        Branch old = newBranches.set(position, branch);
        Checks.require(
            old.fromBus().equals(branch.fromBus()) && old.toBus().equals(branch.toBus()),
            old.id(),
            "it cannot move to another bus");
      } else if (element instanceof Generator unit) {
        Generator old = newGenerators.set(position, unit);
        Checks.require(
            old.bus().equals(unit.bus()) && old.regulation().bus().equals(unit.regulation().bus()),
            unit.id(),
            "it cannot move to another bus");
      }
    }
    return new Grid(
        baseMva,
        slack,
        newBuses,
        newBranches,
        newGenerators,
        catalog,
        wiring,
        devices,
        contingencies);
  }

  /** Replaces all devices. */
  public Grid withDevices(List<Device> all) {
    return new Grid(
        baseMva,
        slack,
        buses,
        branches,
        generators,
        catalog,
        all.size() == devices.size() ? wiring : null,
        new Devices(this, all),
        contingencies);
  }

  /** Replaces the device that has the same id, or adds it. */
  public Grid with(Device device) {
    List<Device> all = new ArrayList<>(devices.all());
    if (devices.indexOf(device.id()) < 0) {
      all.add(device);
    } else {
      all.set(devices.indexOf(device.id()), device);
    }
    return withDevices(all);
  }

  /** Replaces the list of outages. */
  public Grid withContingencies(List<Contingency> all) {
    return new Grid(
        baseMva,
        slack,
        buses,
        branches,
        generators,
        catalog,
        wiring,
        devices,
        Contingency.checked(this, all));
  }

  /**
   * Opens or closes a branch, or stops or starts a generator. Closing one also closes the breaker
   * that leads to it alone.
   */
  public Grid switched(String id, boolean inService) {
    return with(Switchgear.changes(this, id, inService));
  }
}
