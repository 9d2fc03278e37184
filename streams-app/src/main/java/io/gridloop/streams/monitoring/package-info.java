/** Watching a deployment: metrics, health probes, and a follower of its topics. */
@NullMarked
package io.gridloop.streams.monitoring;

import org.jspecify.annotations.NullMarked;
