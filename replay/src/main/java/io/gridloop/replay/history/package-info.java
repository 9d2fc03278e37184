/**
 * The history that a replay reads: a range of the live topics, or exports that were put on topics
 * of the job's own.
 */
@NullMarked
package io.gridloop.replay.history;

import org.jspecify.annotations.NullMarked;
