/** The topics by which a replay's leader shares its slices with other processes. */
@NullMarked
package io.gridloop.replay.workers;

import org.jspecify.annotations.NullMarked;
