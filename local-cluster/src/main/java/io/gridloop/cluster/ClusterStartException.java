package io.gridloop.cluster;

import org.jspecify.annotations.Nullable;

/** The cluster could not start. The message is fit for users. */
public final class ClusterStartException extends RuntimeException {
  private static final long serialVersionUID = 1;

  ClusterStartException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
