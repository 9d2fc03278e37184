package io.gridloop.replay.slices;

/** One grid under the settings at one position of the job's list. */
public record Lane(String gridId, int variant) {}
