package io.gridloop.schemas;

import org.jspecify.annotations.Nullable;

/** The registry could not be asked, or would not answer. It says nothing about any record. */
public final class RegistryException extends RuntimeException {
  private static final long serialVersionUID = 1;

  RegistryException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
