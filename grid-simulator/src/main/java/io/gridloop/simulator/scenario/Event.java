package io.gridloop.simulator.scenario;

/** Something that happens to the grid, just before the power flow of its second. */
public sealed interface Event {
  int atS();

  /** A branch or a generator trips or closes. */
  record Switch(int atS, String element, boolean inService) implements Event {}

  /** A bus's load grows. */
  record AddLoad(int atS, String bus, double mw, double mvar) implements Event {}
}
