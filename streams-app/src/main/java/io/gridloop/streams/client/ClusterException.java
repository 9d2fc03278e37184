package io.gridloop.streams.client;

/** Kafka could not be reached or used. The message is fit for users and holds no credentials. */
public final class ClusterException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ClusterException(String message) {
    super(message);
  }

  public ClusterException(String message, Throwable cause) {
    super(message, cause);
  }
}
