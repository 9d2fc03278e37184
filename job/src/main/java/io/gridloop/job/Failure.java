package io.gridloop.job;

/** A command could not do its job, although its input was sound. The message is fit for users. */
public final class Failure extends RuntimeException {
  public static final int EXIT_CODE = 1;
  private static final long serialVersionUID = 1;

  public Failure(String message) {
    super(message);
  }
}
