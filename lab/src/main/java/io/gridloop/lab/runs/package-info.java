/** Runs of one case or scenario, and the files that they leave. */
@NullMarked
package io.gridloop.lab.runs;

import org.jspecify.annotations.NullMarked;
