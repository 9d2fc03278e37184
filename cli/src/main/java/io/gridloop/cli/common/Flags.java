package io.gridloop.cli.common;

import io.gridloop.grid.InputException;

/** Checks of a flag's value. */
public final class Flags {
  private Flags() {}

  /** Returns the value, or throws {@link InputException} unless it is from 1 to {@code max}. */
  public static int within(String flag, int value, int max) {
    if (value < 1 || value > max) {
      throw new InputException(flag + " must be from 1 to " + max);
    }
    return value;
  }
}
