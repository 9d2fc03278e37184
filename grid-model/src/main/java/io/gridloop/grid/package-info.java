/**
 * The network as immutable values, and the state of one at an instant. Power is in MW and MVAr,
 * voltage in per unit. Depends on nothing else in Gridloop.
 */
@NullMarked
package io.gridloop.grid;

import org.jspecify.annotations.NullMarked;
