/**
 * Reads grids from files. {@link io.gridloop.grid.cases.Case#load} is the way in. May depend on the
 * rest of the grid model.
 */
@NullMarked
package io.gridloop.grid.cases;

import org.jspecify.annotations.NullMarked;
