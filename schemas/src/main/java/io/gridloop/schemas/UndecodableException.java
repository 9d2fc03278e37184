package io.gridloop.schemas;

import io.gridloop.schemas.avro.RejectionCause;

/** A record's bytes are not what its topic should hold. Trying again will not help. */
public final class UndecodableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final RejectionCause reason;

  public UndecodableException(RejectionCause reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  public RejectionCause reason() {
    return reason;
  }
}
