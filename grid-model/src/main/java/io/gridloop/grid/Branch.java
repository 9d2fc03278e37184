package io.gridloop.grid;

/** A line or a transformer. */
public record Branch(
    String id, String fromBus, String toBus, PiSection section, Rating rating, boolean inService)
    implements Element {
  public Branch {
    Checks.id(id);
    Checks.require(!fromBus.equals(toBus), id, "both its ends are on the same bus");
  }

  public Branch withSection(PiSection value) {
    return new Branch(id, fromBus, toBus, value, rating, inService);
  }

  public Branch withRating(Rating value) {
    return new Branch(id, fromBus, toBus, section, value, inService);
  }

  public Branch withInService(boolean value) {
    return new Branch(id, fromBus, toBus, section, rating, value);
  }
}
