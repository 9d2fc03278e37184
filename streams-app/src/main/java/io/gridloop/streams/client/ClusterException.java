package io.gridloop.streams.client;

import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.AuthorizationException;

/** Kafka could not be reached or used. The message is fit for users and holds no credentials. */
public final class ClusterException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ClusterException(String message) {
    super(message);
  }

  public ClusterException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Whether the broker refused for want of a right. */
  public boolean isRefusal() {
    return Stream.<Throwable>iterate(this, Objects::nonNull, Throwable::getCause)
        .anyMatch(AuthorizationException.class::isInstance);
  }
}
