/** The grid's true state: the power flow, its units, AGC and frequency. */
@NullMarked
package io.gridloop.simulator.plant;

import org.jspecify.annotations.NullMarked;
