package io.gridloop.control;

import java.util.List;

/**
 * The grid as a law is given it.
 *
 * @param alarms the watched limits that need action
 */
record Assessment(
    Estimate estimate,
    List<WatchedLimit> watched,
    List<WatchedLimit> alarms,
    Uncertainty uncertainty) {}
