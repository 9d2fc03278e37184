package io.gridloop.lp;

/** OR-Tools is needed, but its native code cannot be loaded. The message says what to do. */
public final class SolverUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public SolverUnavailableException(String message, Throwable cause) {
    super(message, cause);
  }
}
