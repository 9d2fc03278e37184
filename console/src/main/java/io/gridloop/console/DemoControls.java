package io.gridloop.console;

import java.util.Optional;

/** What a visitor may do to the demo's simulated plant. */
public interface DemoControls {
  /** Trips or recloses an element. Returns why not, if it is refused. */
  Optional<String> switchElement(String element, boolean inService);

  /** The share of measurement records that is lost, from 0 to 1. */
  double dropShare();

  void setDropShare(double share);
}
