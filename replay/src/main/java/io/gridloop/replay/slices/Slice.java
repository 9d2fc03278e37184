package io.gridloop.replay.slices;

/**
 * A stretch of a {@link Log}, by levels. The records from {@code warmMs} on come before it as a
 * warm-up.
 */
public record Slice(int index, long warmMs, long startMs, long endMs) {}
