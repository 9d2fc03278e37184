package io.gridloop.cluster;

/**
 * An answer of the registry's API other than success. The code's first three digits are the HTTP
 * status.
 */
final class RegistryError extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int code;

  RegistryError(int code, String message) {
    super(message);
    this.code = code;
  }

  int httpStatus() {
    return code < 1000 ? code : code / 100;
  }
}
