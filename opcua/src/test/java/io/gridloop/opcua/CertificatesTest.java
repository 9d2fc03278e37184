package io.gridloop.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.grid.InputException;
import io.gridloop.job.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ApplicationType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CertificatesTest {
  @TempDir static Path firstPki;
  private static Certificates first;

  @TempDir Path pki;

  @BeforeAll
  static void useAnEmptyFolder() {
    first = new Certificates(firstPki);
  }

  private static EndpointDescription endpoint(String applicationUri) throws Exception {
    return new EndpointDescription(
        null,
        new ApplicationDescription(
            applicationUri,
            null,
            LocalizedText.NULL_VALUE,
            ApplicationType.Server,
            null,
            null,
            null),
        ByteString.of(Identity.SERVER.der()),
        MessageSecurityMode.SignAndEncrypt,
        null,
        null,
        null,
        UByte.MIN);
  }

  private void meetServer(Certificates certificates) throws Exception {
    certificates.requireTrusted(endpoint(Identity.SERVER_URI));
  }

  private Path rejectedFile() throws Exception {
    byte[] thumbprint = MessageDigest.getInstance("SHA-1").digest(Identity.SERVER.der());
    return pki.resolve("rejected/" + HexFormat.of().formatHex(thumbprint) + ".der");
  }

  @Test
  void theCertificateMadeOnFirstUseIsKeptForTheNext() throws Exception {
    Certificates next = new Certificates(firstPki);
    assertThat(next.ownFile()).hasBinaryContent(first.own.getEncoded());
    assertThat(next.keys.getPrivate()).isEqualTo(first.keys.getPrivate());
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onlyItsOwnerCanReadANewKey() throws Exception {
    Path key = firstPki.resolve("own/key.der");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
        .isEqualTo("rw-------");
  }

  @Test
  void aUsersOwnCertificateIsUsed() throws Exception {
    assertThat(Identity.BRIDGE.installIn(pki).own).isEqualTo(Identity.BRIDGE.certificate());
  }

  @ParameterizedTest
  @ValueSource(strings = {"certificate.der", "key.der"})
  void aDamagedFileOfItsOwnIsRefusedWithTheFormatExpected(String name) throws Exception {
    Identity.BRIDGE.installIn(pki);
    Files.writeString(pki.resolve("own").resolve(name), "junk");
    assertThatThrownBy(() -> new Certificates(pki))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(pki.resolve("own").toString(), "PKCS #8");
  }

  @Test
  void anUnknownServerIsRefusedAndItsCertificateKeptToLookAt() throws Exception {
    Certificates certificates = Identity.BRIDGE.installIn(pki);
    assertThatThrownBy(() -> meetServer(certificates))
        .isInstanceOf(Failure.class)
        .hasMessageEndingWith("move " + rejectedFile() + " to " + pki.resolve("trusted"));
    assertThat(rejectedFile()).hasBinaryContent(Identity.SERVER.der());
  }

  @Test
  void movingTheCertificateAsToldTrustsTheServerWithoutARestart() throws Exception {
    Certificates certificates = Identity.BRIDGE.installIn(pki);
    assertThatThrownBy(() -> meetServer(certificates)).isInstanceOf(Failure.class);
    Files.move(rejectedFile(), pki.resolve("trusted/server.der"));
    assertThatCode(() -> meetServer(certificates)).doesNotThrowAnyException();
  }

  @Test
  void aTrustedCertificateMayBePem() throws Exception {
    Certificates certificates = Identity.BRIDGE.installIn(pki);
    Files.write(
        pki.resolve("trusted/server.pem"),
        List.of(
            "-----BEGIN CERTIFICATE-----",
            Base64.getMimeEncoder().encodeToString(Identity.SERVER.der()),
            "-----END CERTIFICATE-----"));
    assertThatCode(() -> meetServer(certificates)).doesNotThrowAnyException();
  }

  @Test
  void aCertificateAmongTheIssuersAloneIsNotTrusted() throws Exception {
    Certificates certificates = Identity.BRIDGE.installIn(pki);
    Files.write(pki.resolve("issuers/server.der"), Identity.SERVER.der());
    assertThatThrownBy(() -> meetServer(certificates))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("not trusted");
  }

  @Test
  void aTrustedCertificateMustNameTheServersApplication() throws Exception {
    Certificates certificates = Identity.BRIDGE.installIn(pki);
    Files.write(pki.resolve("trusted/server.der"), Identity.SERVER.der());
    assertThatThrownBy(() -> certificates.requireTrusted(endpoint("urn:test:other")))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("Bad_CertificateUriInvalid");
  }

  @ParameterizedTest
  @ValueSource(strings = {"trusted", "issuers", "crl"})
  void aFileThatIsNotX509IsRefusedByName(String folder) throws Exception {
    Certificates certificates = Identity.BRIDGE.installIn(pki);
    Path junk = Files.writeString(pki.resolve(folder).resolve("notes.txt"), "junk");
    assertThatThrownBy(certificates::validator)
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(junk + ": this is not X.509");
  }

  @Test
  void hiddenFilesAndSubfoldersArePassedOver() throws Exception {
    Certificates certificates = Identity.BRIDGE.installIn(pki);
    Files.write(pki.resolve("trusted/server.der"), Identity.SERVER.der());
    Files.writeString(pki.resolve("trusted/.keep"), "junk");
    Files.createDirectory(pki.resolve("trusted/old"));
    assertThatCode(() -> meetServer(certificates)).doesNotThrowAnyException();
  }
}
