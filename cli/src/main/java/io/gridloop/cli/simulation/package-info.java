/**
 * The commands that run a scenario on a simulated plant: {@code demo} and {@code simulate}. Of the
 * command line, it depends on {@code common} alone.
 */
@NullMarked
package io.gridloop.cli.simulation;

import org.jspecify.annotations.NullMarked;
