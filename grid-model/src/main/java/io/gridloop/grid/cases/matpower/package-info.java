/**
 * Reads MATPOWER's cases, as scripts and as binary files. Internal to Gridloop. Depends on the
 * draft and on text files.
 */
@NullMarked
package io.gridloop.grid.cases.matpower;

import org.jspecify.annotations.NullMarked;
