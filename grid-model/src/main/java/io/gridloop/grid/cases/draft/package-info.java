/**
 * What the readers of all formats share: a grid in the making, with its repairs and its limits of
 * size. Internal to Gridloop. Depends on the network's values only.
 */
@NullMarked
package io.gridloop.grid.cases.draft;

import org.jspecify.annotations.NullMarked;
