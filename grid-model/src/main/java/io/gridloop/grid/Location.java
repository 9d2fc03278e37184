package io.gridloop.grid;

/** Where a bus is, in degrees north and east. It is only used to draw the grid. */
public record Location(double latitude, double longitude) {
  public Location {
    if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360)) {
      throw new InputException(
          "a place needs a latitude from -90 to 90, and a longitude from -360 to 360");
    }
  }
}
