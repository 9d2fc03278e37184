package io.gridloop.simulator.scenario;

import io.gridloop.schemas.avro.Mode;

/** Something that happens just before the power flow of its second. */
public sealed interface Event {
  int atS();

  /** A branch or a generator trips or closes. */
  record Switch(int atS, String element, boolean inService) implements Event {}

  /** A bus's load grows. */
  record AddLoad(int atS, String bus, double mw, double mvar) implements Event {}

  /** An operator switches the controller to another mode. */
  record SetMode(int atS, Mode mode) implements Event {}
}
