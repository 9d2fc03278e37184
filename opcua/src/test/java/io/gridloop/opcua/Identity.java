package io.gridloop.opcua;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;

/** A key and its self-signed certificate. Keys are slow to make, so both sides share one. */
record Identity(KeyPair keys, X509Certificate certificate) {
  static final String SERVER_URI = "urn:test:server";
  static final Identity SERVER = certify(newKeys(), SERVER_URI);
  static final Identity BRIDGE = certify(SERVER.keys(), "urn:test:bridge");

  private static KeyPair newKeys() {
    try {
      return SelfSignedCertificateGenerator.generateRsaKeyPair(2048);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Identity certify(KeyPair keys, String applicationUri) {
    try {
      return new Identity(
          keys,
          new SelfSignedCertificateBuilder(keys)
              .setCommonName(applicationUri)
              .setApplicationUri(applicationUri)
              .addDnsName("localhost")
              .build());
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  byte[] der() throws GeneralSecurityException {
    return certificate.getEncoded();
  }

  /** Puts this identity where a user would put their own, and opens the folder. */
  Certificates installIn(Path folder) throws IOException, GeneralSecurityException {
    Path own = Files.createDirectories(folder.resolve("own"));
    Files.write(own.resolve("certificate.der"), der());
    Files.write(own.resolve("key.der"), keys.getPrivate().getEncoded());
    return new Certificates(folder);
  }
}
