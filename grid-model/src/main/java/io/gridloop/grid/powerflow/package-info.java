/**
 * Newton's method on the AC equations, for the plant and for rating the built-in case. Internal to
 * Gridloop. The controller must not use it: there, the grid itself is the solver.
 */
@NullMarked
package io.gridloop.grid.powerflow;

import org.jspecify.annotations.NullMarked;
