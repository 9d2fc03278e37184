package io.gridloop.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.grid.InputException;
import io.gridloop.job.Failure;
import io.gridloop.opcua.LoopbackServer.Offer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ServerTest {
  /** Asks for a login, and offers four policies of which one rests on SHA-1. */
  @AutoClose
  private static final LoopbackServer SECURE =
      new LoopbackServer(
          new Offer(
              SecurityPolicy.Basic256, MessageSecurityMode.SignAndEncrypt, UserTokenType.UserName),
          new Offer(
              SecurityPolicy.Aes128_Sha256_RsaOaep,
              MessageSecurityMode.SignAndEncrypt,
              UserTokenType.UserName),
          new Offer(
              SecurityPolicy.Basic256Sha256,
              MessageSecurityMode.SignAndEncrypt,
              UserTokenType.UserName),
          new Offer(
              SecurityPolicy.Aes256_Sha256_RsaPss,
              MessageSecurityMode.SignAndEncrypt,
              UserTokenType.UserName));

  private static final Optional<Server.Login> LOGIN = Optional.of(LoopbackServer.LOGIN);

  @TempDir Path pki;
  @AutoClose private final Plant plant = new Plant();

  private Optional<Certificates> trustingTheServer(Identity own) throws Exception {
    Certificates certificates = own.installIn(pki);
    Files.write(pki.resolve("trusted/server.der"), Identity.SERVER.der());
    return Optional.of(certificates);
  }

  private static String failureOf(Server server) {
    return assertThatExceptionOfType(Failure.class)
        .isThrownBy(server::connect)
        .actual()
        .getMessage();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"opc.tcp://plant", "opc.tcp://plant:4840/UA/Server", "opc.tcp://[::1]:4840"})
  void anAddressMayHaveAPortAPathOrAnIpv6Host(String url) {
    assertThatCode(() -> new Server(url, Optional.empty(), Optional.empty()))
        .doesNotThrowAnyException();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "plant:4840", "https://plant", "opc.tcp://me:hunter2@plant:4840"})
  void anyOtherAddressIsRefusedWithoutBeingQuoted(String url) {
    assertThatThrownBy(() -> new Server(url, Optional.empty(), Optional.empty()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("must look like opc.tcp://host:4840")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aServerPrintsItsUserButNotThePassword() {
    assertThat(new Server(SECURE.url, Optional.empty(), LOGIN).toString())
        .contains(LoopbackServer.LOGIN.user())
        .doesNotContain(LoopbackServer.LOGIN.password());
  }

  @Test
  void withoutCertificatesTheOpenEndpointIsUsed() {
    assertThat(plant.client().getConfig().getEndpoint().getSecurityMode())
        .isEqualTo(MessageSecurityMode.None);
  }

  @Test
  void withTrustAndALoginThePreferredPolicyIsUsed() throws Exception {
    OpcUaClient client =
        new Server(SECURE.url, trustingTheServer(Identity.BRIDGE), LOGIN).connect();
    try {
      assertThat(client.getConfig().getEndpoint().getSecurityPolicyUri())
          .isEqualTo(SecurityPolicy.Aes256_Sha256_RsaPss.getUri());
    } finally {
      Server.close(client);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Basic256Sha256", "Aes128_Sha256_RsaOaep"})
  void aServerWithoutThePreferredPolicyIsReachedByAnother(SecurityPolicy policy) throws Exception {
    try (LoopbackServer older =
        new LoopbackServer(
            new Offer(policy, MessageSecurityMode.SignAndEncrypt, UserTokenType.UserName))) {
      OpcUaClient client =
          new Server(older.url, trustingTheServer(Identity.BRIDGE), LOGIN).connect();
      try {
        assertThat(client.getConfig().getEndpoint().getSecurityPolicyUri())
            .isEqualTo(policy.getUri());
      } finally {
        Server.close(client);
      }
    }
  }

  @Test
  void withCertificatesNothingWeakerThanEncryptionWithSha256IsUsed() throws Exception {
    try (LoopbackServer weak =
        new LoopbackServer(
            Offer.OPEN,
            new Offer(
                SecurityPolicy.Basic256,
                MessageSecurityMode.SignAndEncrypt,
                UserTokenType.Anonymous),
            new Offer(
                SecurityPolicy.Basic256Sha256,
                MessageSecurityMode.Sign,
                UserTokenType.Anonymous))) {
      assertThat(
              failureOf(new Server(weak.url, trustingTheServer(Identity.BRIDGE), Optional.empty())))
          .contains("has no endpoint that signs and encrypts with SHA-256");
    }
  }

  @Test
  void aServerWithNoOpenEndpointSaysToLeaveOutInsecure() {
    assertThat(failureOf(new Server(SECURE.url, Optional.empty(), LOGIN)))
        .contains("leave out --insecure");
  }

  @Test
  void aServerThatNeedsALoginSaysWhichSettingsGiveOne() throws Exception {
    assertThat(
            failureOf(new Server(SECURE.url, trustingTheServer(Identity.BRIDGE), Optional.empty())))
        .contains("give opcua-user and opcua-password");
  }

  @Test
  void aLoginIsNotOfferedToAServerThatTakesNone() {
    assertThat(failureOf(new Server(plant.server().url(), Optional.empty(), LOGIN)))
        .endsWith("takes no user names");
  }

  @Test
  void aWrongPasswordIsReportedWithoutBeingQuoted() throws Exception {
    Server.Login wrong = new Server.Login(LoopbackServer.LOGIN.user(), "hunter2");
    assertThat(
            failureOf(
                new Server(SECURE.url, trustingTheServer(Identity.BRIDGE), Optional.of(wrong))))
        .contains("refused the login")
        .doesNotContain("hunter2");
  }

  @Test
  void aServerThatIsNotTrustedIsRefused() throws Exception {
    assertThat(
            failureOf(new Server(SECURE.url, Optional.of(Identity.BRIDGE.installIn(pki)), LOGIN)))
        .startsWith("the server's certificate is not trusted");
  }

  @Test
  void aServerThatDoesNotTrustTheBridgeIsToBeGivenItsCertificate() throws Exception {
    Identity stranger = Identity.SERVER;
    assertThat(failureOf(new Server(SECURE.url, trustingTheServer(stranger), LOGIN)))
        .endsWith("have it trust " + pki.resolve("own/certificate.der"));
  }

  @Test
  void aServerThatIsDownCannotBeReached() throws Exception {
    try (ClosedPort port = new ClosedPort()) {
      String url = "opc.tcp://" + port.address();
      assertThat(failureOf(new Server(url, Optional.empty(), Optional.empty())))
          .startsWith(url + " cannot be reached");
    }
  }

  @Test
  void aStatusIsNamedWhateverItsInfoBits() {
    assertThat(Server.name(new StatusCode(StatusCodes.Bad_NotWritable | 0x480)))
        .isEqualTo("Bad_NotWritable");
  }

  @Test
  void aStatusWithoutANameIsGivenInHex() {
    assertThat(Server.name(new StatusCode(0x8FFF_0000L))).isEqualTo("0x8fff0000");
  }

  @Test
  void aFailedAnswerKeepsItsStatus() {
    CompletableFuture<Void> answer =
        CompletableFuture.failedFuture(new UaException(StatusCodes.Bad_Shutdown));
    assertThatExceptionOfType(UaException.class)
        .isThrownBy(() -> Server.await(answer, Duration.ZERO))
        .extracting(UaException::getStatusCode)
        .isEqualTo(new StatusCode(StatusCodes.Bad_Shutdown));
  }

  @Test
  void textThatIsNoNodeIdIsRefusedWithAnExample() {
    assertThatThrownBy(() -> Server.parse("Line1.MW"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("'Line1.MW'", "ns=2;s=Line1.MW");
  }

  @Test
  void aNodeIsFoundByItsNamespacesNameOrIndex() {
    NodeId id = plant.meter("mw", 1.0).getNodeId();
    assertThat(List.of(Plant.node("mw"), "ns=" + id.getNamespaceIndex() + ";s=mw"))
        .map(node -> Server.resolve(plant.client(), node))
        .containsExactly(id, id);
  }

  @Test
  void aNodeOfAnUnknownNamespaceResolvesToTheNullId() {
    assertThat(Server.resolve(plant.client(), "nsu=urn:elsewhere;s=mw"))
        .isEqualTo(NodeId.NULL_VALUE);
  }
}
