package io.gridloop.control.internal.limits;

import io.gridloop.control.internal.estimation.Estimate;
import java.util.List;

/**
 * The grid as a law is given it.
 *
 * @param alarms the watched limits that need action
 */
public record Assessment(
    Estimate estimate,
    List<WatchedLimit> watched,
    List<WatchedLimit> alarms,
    Uncertainty uncertainty) {}
