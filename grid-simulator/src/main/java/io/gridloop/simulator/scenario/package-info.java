/** Scenarios, and the files that describe them. Depends on the grid model only. */
@NullMarked
package io.gridloop.simulator.scenario;

import org.jspecify.annotations.NullMarked;
