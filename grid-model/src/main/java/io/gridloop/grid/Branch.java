package io.gridloop.grid;

/**
 * A line, a transformer or a breaker.
 *
 * @param metered false leaves it out of the controller's zone
 */
public record Branch(
    String id,
    String fromBus,
    String toBus,
    PiSection section,
    Rating rating,
    boolean inService,
    Kind kind,
    boolean metered)
    implements Element {
  /** How a branch joins its buses. */
  public enum Kind {
    /** Through its section. When it is open, it is open at both ends. */
    IMPEDANCE,
    /** Open at its to end only, so that its from bus still charges it, until it is switched. */
    OPEN_AT_TO_END,
    /** The same, the other way round. */
    OPEN_AT_FROM_END,
    /**
     * Closed, it makes one bus of the two. It has no flow of its own, and its section is unused.
     */
    BREAKER
  }

  public Branch {
    Checks.id(id);
    Checks.require(!fromBus.equals(toBus), id, "both its ends are on the same bus");
  }

  /** A metered line or transformer. */
  public Branch(
      String id,
      String fromBus,
      String toBus,
      PiSection section,
      Rating rating,
      boolean inService) {
    this(id, fromBus, toBus, section, rating, inService, Kind.IMPEDANCE, true);
  }

  public static Branch breaker(String id, String fromBus, String toBus, boolean closed) {
    return new Branch(
        id,
        fromBus,
        toBus,
        PiSection.of(0, PiSection.MIN_IMPEDANCE_PU, 0, 1, 0),
        Rating.NONE,
        closed,
        Kind.BREAKER,
        true);
  }

  public boolean isBreaker() {
    return kind == Kind.BREAKER;
  }

  public Branch withSection(PiSection value) {
    return new Branch(id, fromBus, toBus, value, rating, inService, kind, metered);
  }

  public Branch withRating(Rating value) {
    return new Branch(id, fromBus, toBus, section, value, inService, kind, metered);
  }

  /** Opens or closes both ends. */
  public Branch withInService(boolean value) {
    return new Branch(
        id, fromBus, toBus, section, rating, value, isBreaker() ? kind : Kind.IMPEDANCE, metered);
  }

  @Override
  public Branch withMetered(boolean value) {
    return new Branch(id, fromBus, toBus, section, rating, inService, kind, value);
  }
}
