package io.gridloop.opcua;

import io.gridloop.grid.InputException;
import io.gridloop.job.Failure;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfigBuilder;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.eclipse.milo.opcua.stack.core.util.Unit;
import org.slf4j.LoggerFactory;

/**
 * A plant's OPC UA server, and how to open a session with it.
 *
 * @param certificates empty for an open endpoint, which neither signs nor encrypts
 */
public record Server(String url, Optional<Certificates> certificates, Optional<Login> login) {
  static final Duration TIMEOUT = Duration.ofSeconds(10);

  /** The best first. The older policies rest on SHA-1. */
  private static final List<String> POLICIES =
      Stream.of(
              SecurityPolicy.Aes256_Sha256_RsaPss,
              SecurityPolicy.Basic256Sha256,
              SecurityPolicy.Aes128_Sha256_RsaOaep)
          .map(SecurityPolicy::getUri)
          .toList();

  static {
    // Milo signs for Aes256_Sha256_RsaPss under a name that only BouncyCastle knows. The provider
    // goes last, so every algorithm that the JDK has still comes from the JDK.
    Security.addProvider(new BouncyCastleProvider());
  }

  /** A user of the server. */
  public record Login(String user, String password) {
    @Override
    public String toString() {
      return user;
    }
  }

  public Server {
    if (!url.matches("opc\\.tcp://[\\w.\\[\\]:-]+(/[!-~]*)?")) {
      throw new InputException(
          "the server's address must look like opc.tcp://host:4840, without a user or password");
    }
  }

  /** Throws {@link Failure}, with the remedy if there is one. */
  OpcUaClient connect() {
    OpcUaClient client = null;
    try {
      EndpointDescription endpoint = choose(await(DiscoveryClient.getEndpoints(url), TIMEOUT));
      OpcUaClientConfigBuilder config =
          new OpcUaClientConfigBuilder()
              // Servers often name themselves by a host that only they can resolve.
              .setEndpoint(
                  EndpointUtil.updateUrl(
                      endpoint, EndpointUtil.getHost(url), EndpointUtil.getPort(url)))
              .setApplicationName(LocalizedText.english("Gridloop"))
              .setApplicationUri("urn:gridloop")
              .setRequestTimeout(UInteger.valueOf(TIMEOUT.toMillis()))
              .setSessionTimeout(UInteger.valueOf(3 * TIMEOUT.toMillis()));
      if (certificates.isPresent()) {
        Certificates mine = certificates.get();
        mine.requireTrusted(endpoint);
        config
            .setApplicationUri(CertificateUtil.getSanUri(mine.own).orElse("urn:gridloop"))
            .setCertificate(mine.own)
            .setCertificateChain(new X509Certificate[] {mine.own})
            .setKeyPair(mine.keys)
            .setCertificateValidator(mine.validator());
      }
      login.ifPresent(
          user -> config.setIdentityProvider(new UsernameProvider(user.user(), user.password())));
      client = OpcUaClient.create(config.build());
      return await(client.connectAsync(), TIMEOUT);
    } catch (UaException e) {
      if (client != null) {
        close(client);
      }
      throw explain(e);
    }
  }

  private EndpointDescription choose(List<EndpointDescription> offered) {
    List<EndpointDescription> fitting =
        offered.stream()
            .filter(endpoint -> String.valueOf(endpoint.getEndpointUrl()).startsWith("opc.tcp"))
            .filter(
                endpoint ->
                    certificates.isEmpty()
                        ? endpoint.getSecurityMode() == MessageSecurityMode.None
                        : endpoint.getSecurityMode() == MessageSecurityMode.SignAndEncrypt
                            && POLICIES.contains(endpoint.getSecurityPolicyUri()))
            .sorted(
                Comparator.comparingInt(
                    endpoint -> POLICIES.indexOf(endpoint.getSecurityPolicyUri())))
            .toList();
    if (fitting.isEmpty()) {
      throw new Failure(
          url
              + (certificates.isEmpty()
                  ? " has no open endpoint; leave out --insecure"
                  : " has no endpoint that signs and encrypts with SHA-256; enable one, or accept"
                      + " an open one with --insecure"));
    }
    UserTokenType wanted = login.isPresent() ? UserTokenType.UserName : UserTokenType.Anonymous;
    return fitting.stream()
        .filter(
            endpoint ->
                Stream.ofNullable(endpoint.getUserIdentityTokens())
                    .flatMap(Arrays::stream)
                    .anyMatch(token -> token.getTokenType() == wanted))
        .findFirst()
        .orElseThrow(
            () ->
                new Failure(
                    url
                        + (login.isPresent()
                            ? " takes no user names"
                            : " asks for a login; give opcua-user and opcua-password")));
  }

  /** Words a failure for users. */
  Failure explain(UaException failure) {
    String status = name(failure.getStatusCode());
    if (status.matches("Bad_(UserAccessDenied|IdentityToken.*)")) {
      return new Failure(url + " refused the login (" + status + ")");
    }
    if (status.matches("Bad_(Security.*|Certificate.*)") && certificates.isPresent()) {
      return new Failure(
          url
              + " refused the secure channel ("
              + status
              + "); have it trust "
              + certificates.get().ownFile());
    }
    return new Failure(
        url
            + (status.matches("Bad_(Timeout|Connection.*|CommunicationError)")
                ? " cannot be reached ("
                : " failed (")
            + status
            + ")");
  }

  /** Such as Bad_NotWritable. */
  static String name(StatusCode code) {
    return StatusCodes.lookup(code.value() & 0xFFFF_0000L)
        .map(names -> names[0])
        .orElse("0x" + Long.toHexString(code.value()));
  }

  static <T> T await(CompletableFuture<T> answer, Duration patience) throws UaException {
    try {
      return answer.get(patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw new UaException(
          UaException.extractStatusCode(e)
              .map(StatusCode::value)
              .orElse(StatusCodes.Bad_CommunicationError),
          e);
    } catch (TimeoutException e) {
      throw new UaException(StatusCodes.Bad_Timeout, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UaException(StatusCodes.Bad_RequestInterrupted, e);
    }
  }

  /** The channel goes first, so that no request that is still queued can follow a reconnection. */
  static void abandon(OpcUaClient client) {
    client.getTransport().disconnect().exceptionally(alreadyDown -> Unit.VALUE).join();
    close(client);
  }

  static void close(OpcUaClient client) {
    try {
      await(client.disconnectAsync(), Duration.ofSeconds(2));
    } catch (UaException alreadyDown) {
      LoggerFactory.getLogger(Server.class)
          .debug("The session was not closed in good order", alreadyDown);
    }
  }

  /** Throws {@link InputException} unless the text is a node id, and returns it. */
  static ExpandedNodeId parse(String node) {
    try {
      return ExpandedNodeId.parse(node);
    } catch (RuntimeException e) {
      throw new InputException(
          "'"
              + node
              + "' is no OPC UA node id; give one such as ns=2;s=Line1.MW in the column node");
    }
  }

  /** The null id, which no server has, if the server lacks the namespace. */
  static NodeId resolve(OpcUaClient client, String node) {
    return parse(node).toNodeId(client.getNamespaceTable()).orElse(NodeId.NULL_VALUE);
  }
}
