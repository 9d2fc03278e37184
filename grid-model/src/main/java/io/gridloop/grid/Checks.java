package io.gridloop.grid;

/** The validation that the model's records share. */
final class Checks {
  private static final int MAX_TEXT_LENGTH = 256;

  private Checks() {}

  static void require(boolean condition, String id, String fault) {
    if (!condition) {
      throw new InputException(id + ": " + fault);
    }
  }

  static void id(String id) {
    if (id.isEmpty() || id.length() > MAX_TEXT_LENGTH) {
      throw new InputException("an element id must have 1 to " + MAX_TEXT_LENGTH + " characters");
    }
  }

  static void name(String id, String name) {
    require(name.length() <= MAX_TEXT_LENGTH, id, "its name is longer than 256 characters");
  }

  static boolean finite(double... values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}
