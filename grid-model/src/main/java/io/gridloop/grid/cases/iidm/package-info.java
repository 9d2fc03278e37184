/**
 * Reads the formats that PowSyBl imports, through its network model. Internal to Gridloop. Depends
 * on the draft and on text files.
 */
@NullMarked
package io.gridloop.grid.cases.iidm;

import org.jspecify.annotations.NullMarked;
