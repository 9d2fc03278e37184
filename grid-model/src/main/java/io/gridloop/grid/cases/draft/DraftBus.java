package io.gridloop.grid.cases.draft;

import io.gridloop.grid.Bus;
import io.gridloop.grid.Location;
import io.gridloop.grid.Range;
import io.gridloop.grid.VoltageDependence;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;

/** One bus in the making, while loads and shunts are gathered on it. */
public final class DraftBus {
  private static final int MAX_NAME_LENGTH = 256;

  private final String id;
  private final String name;
  private final double kv;
  private Range limitsPu = Range.UNLIMITED;
  private double voltagePu;
  private double angleDeg;
  private boolean inService = true;
  private boolean reference;
  private Optional<Location> location = Optional.empty();
  private Complex load = Complex.ZERO;
  private Complex shunt = Complex.ZERO;
  private VoltageDependence dependence = VoltageDependence.NONE;

  DraftBus(String id, String name, double kv) {
    this.id = id;
    this.name = name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH));
    this.kv = kv;
  }

  public String id() {
    return id;
  }

  public double kv() {
    return kv;
  }

  public boolean inService() {
    return inService;
  }

  /** The stored voltage, or 1 if the file has none. */
  public double voltagePu() {
    return voltagePu > 0 ? voltagePu : 1;
  }

  public double angleDeg() {
    return angleDeg;
  }

  public void setInService(boolean value) {
    inService = value;
  }

  public void setLimits(Range value) {
    limitsPu = value;
  }

  /** NaN for what the file does not store. */
  public void setVoltage(double pu, double degrees) {
    voltagePu = Double.isNaN(pu) ? 0 : pu;
    angleDeg = Double.isNaN(degrees) ? 0 : degrees;
  }

  /** Files write 0, 0 for a place that they do not know. */
  public void setLocation(double latitude, double longitude) {
    if ((latitude != 0 || longitude != 0)
        && Math.abs(latitude) <= 90
        && Math.abs(longitude) <= 360) {
      location = Optional.of(new Location(latitude, longitude));
    }
  }

  /** The file names it as its area's swing bus. */
  public void markAsReference() {
    reference = true;
  }

  boolean isReference() {
    return reference;
  }

  public void addLoad(double mw, double mvar) {
    addLoad(mw, mvar, VoltageDependence.NONE);
  }

  /** The whole load at 1 pu, and the parts of it that follow the voltage. */
  public void addLoad(double mw, double mvar, VoltageDependence parts) {
    load = load.add(new Complex(mw, mvar));
    dependence = dependence.plus(parts);
  }

  /** MW drawn and MVAr injected at 1 pu. */
  public void addShunt(double mw, double mvar) {
    shunt = shunt.add(new Complex(mw, mvar));
  }

  /**
   * Throws {@link InputException} for values that a bus cannot have, while their place is known.
   */
  public void check() {
    toBus(false);
  }

  Bus toBus(boolean asReference) {
    return new Bus(
        id,
        name,
        kv,
        load.getReal(),
        load.getImaginary(),
        shunt.getReal(),
        shunt.getImaginary(),
        limitsPu,
        voltagePu,
        angleDeg,
        inService,
        dependence,
        asReference,
        true,
        location);
  }
}
