package io.gridloop.cli;

/** A command could not do its job, although its input was sound. The message is fit for users. */
final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  Failure(String message) {
    super(message);
  }
}
