package io.gridloop.grid;

/**
 * How a generator may be moved. A ramp of 0 means that none is given, so a default applies.
 *
 * @param costWeight the cost of moving it by 1 MW, relative to other units
 * @param variable wind or solar, which cannot exceed what is available
 */
public record Dispatch(
    boolean controllable,
    double costWeight,
    double rampUpMwPerS,
    double rampDownMwPerS,
    double rampPuPerS,
    Response response,
    boolean variable) {
  public static final Dispatch DEFAULT = new Dispatch(true, 1, 0, 0, 0);

  /**
   * What is known beforehand of how a unit answers a set-point. The controller learns the rest.
   *
   * @param deadbandMw the least change that it acts on
   */
  public record Response(double delayS, double deadbandMw) {
    public static final Response UNKNOWN = new Response(0, 0);

    public Response {
      if (!(delayS >= 0 && delayS <= 3600 && deadbandMw >= 0 && deadbandMw <= 10_000)) {
        throw new InputException(
            "a unit's delay must be from 0 to 3600 s, and its deadband from 0 to 10000 MW");
      }
    }
  }

  /** With nothing known of its response. */
  public Dispatch(
      boolean controllable,
      double costWeight,
      double rampUpMwPerS,
      double rampDownMwPerS,
      double rampPuPerS) {
    this(
        controllable,
        costWeight,
        rampUpMwPerS,
        rampDownMwPerS,
        rampPuPerS,
        Response.UNKNOWN,
        false);
  }

  public Dispatch {
    if (!Checks.finite(costWeight, rampUpMwPerS, rampDownMwPerS, rampPuPerS)
        || costWeight <= 0
        || rampUpMwPerS < 0
        || rampDownMwPerS < 0
        || rampPuPerS < 0) {
      throw new InputException("a unit's cost weight and ramps must be positive numbers");
    }
  }

  public Dispatch withControllable(boolean value) {
    return new Dispatch(
        value, costWeight, rampUpMwPerS, rampDownMwPerS, rampPuPerS, response, variable);
  }

  /** Fills in the ramps that are not given. */
  public Dispatch orRamps(double mwPerS, double puPerS) {
    return new Dispatch(
        controllable,
        costWeight,
        rampUpMwPerS > 0 ? rampUpMwPerS : mwPerS,
        rampDownMwPerS > 0 ? rampDownMwPerS : mwPerS,
        rampPuPerS > 0 ? rampPuPerS : puPerS,
        response,
        variable);
  }
}
