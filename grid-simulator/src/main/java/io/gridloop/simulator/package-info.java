/**
 * Runs a scenario, second by second, against a controller that it meets through records only.
 * Depends on the schemas, the grid model and scada, and never on control.
 */
@NullMarked
package io.gridloop.simulator;

import org.jspecify.annotations.NullMarked;
