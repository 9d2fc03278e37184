/**
 * Linear programs and their two solvers. It knows nothing of grids, and depends on OR-Tools alone.
 */
@NullMarked
package io.gridloop.lp;

import org.jspecify.annotations.NullMarked;
