/** A replay's incidents, charts and files. */
@NullMarked
package io.gridloop.replay.report;

import org.jspecify.annotations.NullMarked;
