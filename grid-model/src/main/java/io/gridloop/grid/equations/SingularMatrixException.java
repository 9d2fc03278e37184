package io.gridloop.grid.equations;

/** The network's equations have no unique solution at this point. */
public final class SingularMatrixException extends RuntimeException {
  private static final long serialVersionUID = 1;

  SingularMatrixException() {
    super("the network's equations are singular");
  }
}
