/**
 * Reads PSS/E's RAW and RAWX files. Internal to Gridloop. PowSyBl's importer knows three revisions
 * and drops much of their data, so these are read here, with the ids that it gives. Depends on the
 * draft and on text files.
 */
@NullMarked
package io.gridloop.grid.cases.psse;

import org.jspecify.annotations.NullMarked;
