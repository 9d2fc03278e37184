package io.gridloop.opcua;

import io.gridloop.grid.InputException;
import io.gridloop.job.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Period;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.DefaultClientCertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.validation.ValidationCheck;

/**
 * The bridge's own certificate, and those of the servers that it trusts, in one folder.
 *
 * <pre>
 *   own/certificate.der, own/key.der   made on first use; the key is PKCS #8
 *   trusted/                           servers, or their authorities
 *   issuers/                           authorities that are only links in a chain
 *   crl/                               their revocation lists
 *   rejected/                          servers that were met and are not trusted
 * </pre>
 */
public final class Certificates {
  private static final int KEY_BITS = 2048;
  private static final Period VALIDITY = Period.ofYears(5);

  private final Path folder;
  final X509Certificate own;
  final KeyPair keys;

  /** Throws {@link InputException} if a file there cannot be read. */
  public Certificates(Path folder) {
    this.folder = folder;
    Path key = folder.resolve("own/key.der");
    try {
      for (String part : List.of("own", "trusted", "issuers", "crl", "rejected")) {
        Files.createDirectories(folder.resolve(part));
      }
      if (!Files.exists(key) && !Files.exists(ownFile())) {
        create(key);
      }
      own = CertificateUtil.decodeCertificate(Files.readAllBytes(ownFile()));
      keys =
          new KeyPair(
              own.getPublicKey(),
              KeyFactory.getInstance("RSA")
                  .generatePrivate(new PKCS8EncodedKeySpec(Files.readAllBytes(key))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (GeneralSecurityException | UaException e) {
      throw new InputException(
          folder.resolve("own")
              + ": expected an X.509 certificate and its RSA key in PKCS #8, both as DER");
    }
  }

  private void create(Path key) throws IOException, GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
    generator.initialize(KEY_BITS);
    KeyPair pair = generator.generateKeyPair();
    X509Certificate certificate;
    try {
      certificate =
          new SelfSignedCertificateBuilder(pair)
              .setCommonName("Gridloop")
              .setOrganization("Gridloop")
              .setApplicationUri("urn:gridloop:" + UUID.randomUUID())
              .addDnsName("localhost")
              .setValidityPeriod(VALIDITY)
              .build();
    } catch (Exception e) {
      throw new GeneralSecurityException(e);
    }
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createFile(
          key, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    }
    Files.write(key, pair.getPrivate().getEncoded());
    Files.write(ownFile(), certificate.getEncoded());
  }

  /** For the server to trust. */
  public Path ownFile() {
    return folder.resolve("own/certificate.der");
  }

  /**
   * By the folders as they are now. A trusted certificate names its server, so the host name need
   * not.
   */
  CertificateValidator validator() {
    MemoryTrustListManager list = new MemoryTrustListManager();
    list.setTrustedCertificates(
        read("trusted", (factory, in) -> factory.generateCertificates(in), X509Certificate.class));
    list.setIssuerCertificates(
        read("issuers", (factory, in) -> factory.generateCertificates(in), X509Certificate.class));
    list.setTrustedCrls(read("crl", (factory, in) -> factory.generateCRLs(in), X509CRL.class));
    list.setIssuerCrls(list.getTrustedCrls());
    return new DefaultClientCertificateValidator(
        list,
        EnumSet.of(
            ValidationCheck.VALIDITY, ValidationCheck.REVOCATION, ValidationCheck.APPLICATION_URI),
        new MemoryCertificateQuarantine());
  }

  private interface Parser {
    Collection<?> parse(CertificateFactory factory, InputStream in) throws GeneralSecurityException;
  }

  private <T> List<T> read(String part, Parser parser, Class<T> type) {
    List<T> all = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder.resolve(part))) {
      for (Path file :
          files
              .filter(Files::isRegularFile)
              .filter(path -> !path.getFileName().toString().startsWith("."))
              .toList()) {
        try (InputStream in = Files.newInputStream(file)) {
          parser
              .parse(CertificateFactory.getInstance("X.509"), in)
              .forEach(item -> all.add(type.cast(item)));
        } catch (GeneralSecurityException e) {
          throw new InputException(file + ": this is not X.509, as DER or PEM");
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return all;
  }

  /**
   * Throws {@link Failure}, and keeps the certificate for the user to look at, unless the server is
   * trusted.
   */
  void requireTrusted(EndpointDescription endpoint) throws UaException {
    List<X509Certificate> chain =
        CertificateUtil.decodeCertificates(endpoint.getServerCertificate().bytesOrEmpty());
    try {
      validator().validateCertificateChain(chain, endpoint.getServer().getApplicationUri(), null);
    } catch (UaException e) {
      String thumbprint =
          HexFormat.of().formatHex(CertificateUtil.thumbprint(chain.get(0)).bytesOrEmpty());
      Path kept = folder.resolve("rejected/" + thumbprint + ".der");
      try {
        Files.write(kept, chain.get(0).getEncoded());
      } catch (IOException | GeneralSecurityException unwritable) {
        throw new Failure(
            "the server's certificate "
                + thumbprint
                + " is not trusted, and "
                + kept
                + " cannot be written");
      }
      throw new Failure(
          "the server's certificate is not trusted ("
              + Server.name(e.getStatusCode())
              + "); if "
              + thumbprint
              + " is its thumbprint, move "
              + kept
              + " to "
              + folder.resolve("trusted"));
    }
  }
}
