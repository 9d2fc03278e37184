package io.gridloop.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * An immutable bus-branch network with one slack bus.
 *
 * <p>Numerical code addresses elements by their position in {@link #buses}, {@link #branches} and
 * {@link #generators}. Branch {@code b} has the <em>ends</em> {@code 2b} (from) and {@code 2b + 1}
 * (to), so {@code end ^ 1} is the far end. Arrays that this class returns are shared: do not write
 * to them.
 */
public final class Grid {
  private final double baseMva;
  private final int slack;
  private final List<Bus> buses;
  private final List<Branch> branches;
  private final List<Generator> generators;
  private final Wiring wiring;
  private final boolean[] energized;
  private final boolean[] live;
  private final double[] ratingMva;
  private final boolean[] ratedByCurrent;

  /** Throws {@link InputException} if the parts do not fit together. */
  public static Grid of(
      double baseMva,
      String slackBus,
      List<Bus> buses,
      List<Branch> branches,
      List<Generator> generators) {
    Checks.require(baseMva > 0 && Double.isFinite(baseMva), "base MVA", "it must be positive");
    Wiring wiring = new Wiring(buses, branches, generators);
    int slack = wiring.bus("the slack bus", slackBus, buses.size());
    return new Grid(baseMva, slack, buses, branches, generators, wiring);
  }

  private Grid(
      double baseMva,
      int slack,
      List<Bus> buses,
      List<Branch> branches,
      List<Generator> generators,
      Wiring wiring) {
    this.baseMva = baseMva;
    this.slack = slack;
    this.buses = List.copyOf(buses);
    this.branches = List.copyOf(branches);
    this.generators = List.copyOf(generators);
    this.wiring = wiring;
    this.energized = new boolean[buses.size()];
    this.live = new boolean[branches.size()];
    this.ratingMva = new double[branches.size()];
    this.ratedByCurrent = new boolean[branches.size()];
    energizeFromSlack();
    for (int b = 0; b < branches.size(); b++) {
      Branch branch = branches.get(b);
      Checks.require(
          branch.rating().unit() == Rating.Unit.MVA || buses.get(busOfEnd(2 * b)).baseKv() > 0,
          branch.id(),
          "a rating in amperes needs the base kV of its from bus");
      ratedByCurrent[b] = branch.rating().unit() == Rating.Unit.AMPERE;
      ratingMva[b] = branch.rating().limit() * mvaPerRatingUnit(b);
    }
  }

  private void energizeFromSlack() {
    int[] queue = new int[buses.size()];
    int size = 0;
    queue[size++] = slack;
    energized[slack] = true;
    for (int next = 0; next < size; next++) {
      for (int end : endsAt(queue[next])) {
        int far = busOfEnd(end ^ 1);
        if (branches.get(end / 2).inService() && buses.get(far).inService()) {
          live[end / 2] = true;
          if (!energized[far]) {
            energized[far] = true;
            queue[size++] = far;
          }
        }
      }
    }
  }

  public double baseMva() {
    return baseMva;
  }

  /** The slack bus's position. */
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

  /** Whether closed branches join the bus to the slack. */
  public boolean isEnergized(int bus) {
    return energized[bus];
  }

  /** Whether the branch is closed and energized. */
  public boolean isLive(int branch) {
    return live[branch];
  }

  /** Whether the unit is in service on an energized bus. */
  public boolean isRunning(int generator) {
    return generators.get(generator).inService() && energized[busOfGenerator(generator)];
  }

  /** Whether the unit runs and has a voltage regulator. */
  public boolean isRegulating(int generator) {
    return isRunning(generator) && generators.get(generator).hasRegulator();
  }

  /** Whether the controller and AGC may move the unit. Units at the slack bus never are moved. */
  public boolean isControlled(int generator) {
    return isRunning(generator)
        && busOfGenerator(generator) != slack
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

  /** The buses that have load or a unit in service, but no path to the slack. */
  public List<String> islandedBuses() {
    List<String> ids = new ArrayList<>();
    for (int i = 0; i < buses.size(); i++) {
      Bus bus = buses.get(i);
      if (!energized[i]
          && bus.inService()
          && (bus.loadMw() != 0
              || bus.loadMvar() != 0
              || Arrays.stream(generatorsAt(i)).anyMatch(g -> generators.get(g).inService()))) {
        ids.add(bus.id());
      }
    }
    return ids;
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
    Integer ordinal = wiring.ordinals.get(id);
    return ordinal != null ? ordinal : wiring.unpadded.getOrDefault(id, -1);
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
      throw Spelling.unknown("element", id, wiring.ordinals.keySet());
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

  /** Whether the two have the same elements between the same buses, by descent from one model. */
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
        Checks.require(
            newGenerators.set(position, unit).bus().equals(unit.bus()),
            unit.id(),
            "it cannot move to another bus");
      }
    }
    return new Grid(baseMva, slack, newBuses, newBranches, newGenerators, wiring);
  }

  /** Opens or closes a branch, or stops or starts a generator. */
  public Grid switched(String id, boolean inService) {
    Element element = element(id);
    if (element instanceof Branch branch) {
      return with(branch.withInService(inService));
    }
    if (element instanceof Generator unit) {
      return with(unit.withInService(inService));
    }
    throw new InputException(id + ": only a branch or a generator can be switched");
  }
}
