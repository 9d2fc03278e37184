package io.gridloop.grid;

/** A part of a grid. Ids are unique across all three kinds. */
public sealed interface Element permits Bus, Branch, Generator {
  String id();

  boolean inService();

  /** Whether it is in the controller's zone. */
  boolean metered();

  Element withMetered(boolean value);
}
