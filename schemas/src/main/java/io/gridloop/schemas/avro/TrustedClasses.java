package io.gridloop.schemas.avro;

import org.apache.avro.util.ClassSecurityValidator;

/**
 * Avro refuses to make an instance of a generated class until it is trusted. Every record class
 * sees to that as it loads.
 */
final class TrustedClasses {
  static {
    String trusted = TrustedClasses.class.getPackageName();
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(), type -> type.getPackageName().equals(trusted)));
  }

  private TrustedClasses() {}

  /** Loading this class does the work, once. */
  static void ensure() {}
}
