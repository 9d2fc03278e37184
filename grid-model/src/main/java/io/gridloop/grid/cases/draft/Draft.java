package io.gridloop.grid.cases.draft;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Device;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.PiSection;
import io.gridloop.grid.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;

/** A grid as a reader gathers it. It makes the repairs that all formats need, and notes each. */
public final class Draft {
  /** No format gives a device's pace, so these stand in until an overlay does. */
  private static final double TAP_STEP_S = 10;

  private static final double SHUNT_STEP_S = 30;
  private static final double DEVICE_MW_PER_S = 1;
  private static final double MAX_DEVICE_MW = 1e5;
  private static final int MAX_STEPS = 10_000;

  private final Optional<String> limitSet;
  private final Map<String, DraftBus> buses = new LinkedHashMap<>();
  private final List<Branch> branches = new ArrayList<>();
  private final List<Generator> generators = new ArrayList<>();
  private final Map<String, Device> devices = new LinkedHashMap<>();
  private final List<String> notes = new ArrayList<>();
  private final Map<String, Set<String>> tallies = new LinkedHashMap<>();
  private double baseMva = 100;

  /** With the name of the set of ratings that the user has chosen, if any. */
  public Draft(Optional<String> limitSet) {
    this.limitSet = limitSet;
  }

  /** Refuses a case by its count of elements, before they are in memory. */
  public static void requireRoomFor(long elements) {
    if (elements > Grid.MAX_ELEMENTS) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "it has more than %,d buses, branches and generators, which is the limit",
              Grid.MAX_ELEMENTS));
    }
  }

  public Optional<String> limitSet() {
    return limitSet;
  }

  /**
   * Which of a format's numbered ratings to use, from 0. The user names it as A, B, C or 1, 2, 3.
   */
  public int ratingColumn(int count) {
    String name = limitSet.orElse("1").toUpperCase(Locale.ROOT).replaceFirst("^RATE_?", "");
    int column =
        name.matches("[ABC]")
            ? name.charAt(0) - 'A'
            : name.matches("[0-9]{1,2}") ? Integer.parseInt(name) - 1 : -1;
    if (column < 0 || column >= count) {
      throw new InputException(
          "it has no limit set '"
              + limitSet.orElse("")
              + "'; its ratings are A, B and C, or 1 to "
              + count);
    }
    return column;
  }

  public double baseMva() {
    return baseMva;
  }

  public void setBaseMva(double value) {
    baseMva = value;
  }

  public void note(String line) {
    notes.add(line);
  }

  /** Notes what holds for many elements, as one line with their count. */
  public void tally(String remark, String element) {
    tallies.computeIfAbsent(remark, unused -> new LinkedHashSet<>()).add(element);
  }

  public DraftBus addBus(String id, String name, double kv) {
    DraftBus bus = new DraftBus(id, name, kv);
    if (buses.putIfAbsent(id, bus) != null) {
      throw new InputException(id + " is defined twice");
    }
    requireRoomFor(buses.size());
    return bus;
  }

  public DraftBus bus(String id) {
    DraftBus bus = buses.get(id);
    if (bus == null) {
      throw new InputException("there is no " + id);
    }
    return bus;
  }

  /** A series impedance as the equations can bear it. */
  public Complex impedance(String branch, double resistancePu, double reactancePu) {
    if (!(Math.hypot(resistancePu, reactancePu) < PiSection.MIN_IMPEDANCE_PU)) {
      return new Complex(resistancePu, reactancePu);
    }
    note(
        branch
            + " has no impedance to speak of; it is given a reactance of "
            + PiSection.MIN_IMPEDANCE_PU
            + " pu");
    return new Complex(0, PiSection.MIN_IMPEDANCE_PU);
  }

  /** A branch to a bus that is out of service is out of service too. */
  public void add(Branch branch) {
    boolean cutOff = !bus(branch.fromBus()).inService() || !bus(branch.toBus()).inService();
    branches.add(cutOff ? branch.withInService(false) : branch);
  }

  /** A branch with both ends on one bus carries nothing but its charging. */
  public void addLoop(String id, DraftBus bus, PiSection section, boolean inService) {
    if (inService) {
      bus.addShunt(
          baseMva * (section.fromConductance() + section.toConductance()),
          baseMva * (section.fromSusceptance() + section.toSusceptance()));
    }
    note(id + " is left out, but for its charging: both its ends are on the same bus");
  }

  public void add(Generator unit) {
    generators.add(bus(unit.bus()).inService() ? unit : unit.withInService(false));
  }

  /**
   * Adds a device that moves by equal steps, within a range of its quantity around the present
   * value. It is not offered, and is left out if it has no room to move.
   */
  public void addStepped(
      String id, Device.Kind kind, String element, double stepSize, double least, double most) {
    double down = Math.min(0, Math.ceil(Math.min(least / stepSize, most / stepSize) - 0.01));
    double up = Math.max(0, Math.floor(Math.max(least / stepSize, most / stepSize) + 0.01));
    if (up > down && up - down <= MAX_STEPS) {
      devices.putIfAbsent(
          id.strip(),
          Device.stepped(
              id.strip(),
              kind,
              element,
              stepSize,
              new Range(down + 0.0, up),
              kind == Device.Kind.SHUNT ? SHUNT_STEP_S : TAP_STEP_S));
    }
  }

  /**
   * Adds a battery, or with a second bus a link, whose present MW the loads or units already hold.
   */
  public void addContinuous(
      String id, String bus, String toBus, double mw, double minMw, double maxMw) {
    if (minMw < maxMw && Math.abs(mw) <= MAX_DEVICE_MW && !bus.equals(toBus)) {
      Range range = new Range(-MAX_DEVICE_MW, MAX_DEVICE_MW);
      devices.putIfAbsent(
          id.strip(),
          new Device(
              id.strip(),
              toBus.isEmpty() ? Device.Kind.BATTERY : Device.Kind.HVDC,
              bus,
              toBus,
              new Range(range.clamp(minMw), range.clamp(maxMw)).including(mw),
              mw,
              1,
              0,
              DEVICE_MW_PER_S,
              0,
              0,
              Device.Terms.NOT_OFFERED));
    }
  }

  public List<Generator> generators() {
    return generators;
  }

  /** A range, with its ends put in order. */
  public Range range(String element, String unit, double min, double max) {
    if (min > max) {
      note(element + ": its minimum and maximum " + unit + " were swapped into order");
      return new Range(max, min);
    }
    return new Range(min, max);
  }

  /** The buses at which a unit runs with a regulator. */
  public Set<String> regulatingBuses() {
    return generators.stream()
        .filter(unit -> unit.inService() && unit.hasRegulator())
        .map(Generator::bus)
        .collect(Collectors.toSet());
  }

  /** The first swing bus with a regulating unit, or else the first other bus with one. */
  public String firstSwingBus() {
    Set<String> regulating = regulatingBuses();
    DraftBus slack =
        buses.values().stream()
            .filter(bus -> regulating.contains(bus.id()))
            .min(Comparator.comparing(bus -> !bus.isReference()))
            .orElseThrow(
                () ->
                    new InputException(
                        "no reference or PV bus has a running unit, so there is no slack bus"));
    if (!slack.isReference()) {
      note(slack.id() + " is the slack bus, since no reference bus has a running unit");
    }
    return slack.id();
  }

  /** Finishes the grid, and notes what its islands and regulators leave to say. */
  public Grid toGrid(String slack) {
    requireRoomFor((long) buses.size() + branches.size() + generators.size());
    Set<String> regulating = regulatingBuses();
    Grid grid =
        Grid.of(
            baseMva,
            slack,
            buses.values().stream()
                .map(
                    bus ->
                        bus.toBus(
                            bus.isReference()
                                && !bus.id().equals(slack)
                                && regulating.contains(bus.id())))
                .toList(),
            branches,
            generators);
    for (int bus = 0; bus < grid.buses().size(); bus++) {
      String id = grid.buses().get(bus).id();
      if (grid.buses().get(bus).reference() && !grid.isReference(grid.hubOf(bus))) {
        note(id + " is a second reference bus in its island; it is taken as a PV bus");
      } else if (grid.isReference(bus)
          && grid.hubOf(grid.slack()) != bus
          && Arrays.stream(grid.generatorsAt(bus))
              .noneMatch(g -> bus(generators.get(g).bus()).isReference())) {
        note(id + " is made the reference of its island, for which the file names none");
      }
      if (grid.regulatorsOf(bus).length > 0) {
        noteDisagreement(grid, bus);
      }
    }
    grid.deadBuses()
        .forEach(
            bus ->
                tally("dead, since no unit regulates in their island", grid.buses().get(bus).id()));
    return devices.isEmpty()
        ? grid
        : grid.withDevices(devices.values().stream().filter(device -> fits(device, grid)).toList());
  }

  /** A file's odd tap range must not keep its grid from being read. */
  private boolean fits(Device device, Grid grid) {
    double lowest =
        Math.min(
            device.range().min() * device.stepSize(), device.range().max() * device.stepSize());
    boolean fits =
        grid.ordinalOf(device.id()) < 0
            && grid.ordinalOf(device.element()) >= 0
            && (device.kind() != Device.Kind.TAP_CHANGER
                || grid.element(device.element(), Branch.class).section().tapRatio() + lowest > 0);
    if (!fits) {
      tally(
          "it cannot be offered as a device, since its id is taken, or its place or range is"
              + " unsound",
          device.id());
    }
    return fits;
  }

  private void noteDisagreement(Grid grid, int bus) {
    List<Generator> units =
        grid.unitsRegulating(bus).sorted().mapToObj(grid.generators()::get).toList();
    if (units.stream().map(Generator::voltageTargetPu).distinct().count() > 1) {
      note(
          grid.buses().get(bus).id()
              + ": its units disagree on the voltage; "
              + units.get(units.size() - 1).id()
              + " overrides those before it");
    }
    Arrays.stream(grid.regulatorsOf(bus))
        .filter(
            at ->
                Arrays.stream(grid.generatorsAt(at))
                    .filter(grid::isRegulating)
                    .mapToObj(grid.generators()::get)
                    .anyMatch(
                        unit ->
                            grid.hubOf(
                                    grid.ordinalOf(
                                        unit.regulation().bus().isEmpty()
                                            ? unit.bus()
                                            : unit.regulation().bus()))
                                != bus))
        .forEach(
            at ->
                note(
                    grid.buses().get(at).id()
                        + ": all its units are taken to regulate "
                        + grid.buses().get(bus).id()));
  }

  /** The lines for many elements come first, so that a long list does not hide them. */
  public List<String> notes() {
    List<String> all = new ArrayList<>();
    tallies.forEach(
        (remark, elements) ->
            all.add(
                elements.iterator().next().strip()
                    + (elements.size() > 1 ? " and " + (elements.size() - 1) + " more" : "")
                    + ": "
                    + remark));
    all.addAll(notes);
    return all;
  }
}
