/**
 * Admittances, the AC Jacobian and sparse LU: the numerics that the plant and the controller share.
 * Internal to Gridloop. Depends on the network's values only.
 */
@NullMarked
package io.gridloop.grid.equations;

import org.jspecify.annotations.NullMarked;
