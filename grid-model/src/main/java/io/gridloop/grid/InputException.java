package io.gridloop.grid;

/** Input that Gridloop refuses. The message names the place and the cause, and is fit for users. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(message);
  }

  /** The same fault, with the place in front: a file, a line, an element. */
  public InputException at(String place) {
    return new InputException(place + ": " + getMessage());
  }
}
