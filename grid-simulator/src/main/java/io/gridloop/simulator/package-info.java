/**
 * The plant: power flow, AGC, frequency and SCADA. It meets the controller through records only.
 * Depends on the schemas and the grid model.
 */
@NullMarked
package io.gridloop.simulator;

import org.jspecify.annotations.NullMarked;
