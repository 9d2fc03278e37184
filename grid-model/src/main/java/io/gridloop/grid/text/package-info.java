/**
 * The one place where users' files become text and tables, however they were saved. Internal to
 * Gridloop.
 */
@NullMarked
package io.gridloop.grid.text;

import org.jspecify.annotations.NullMarked;
