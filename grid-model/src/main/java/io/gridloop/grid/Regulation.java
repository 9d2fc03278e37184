package io.gridloop.grid;

/**
 * Where a unit holds its voltage target.
 *
 * @param bus the id of that bus; empty for the unit's own
 * @param share its part in the MVAr of all that hold that bus from different buses, as a weight; 0
 *     shares by reactive range
 */
public record Regulation(String bus, double share) {
  public static final Regulation LOCAL = new Regulation("", 0);

  public Regulation {
    if (!(share >= 0 && Double.isFinite(share))) {
      throw new InputException("a unit's share of a regulation must be 0 or more");
    }
  }
}
