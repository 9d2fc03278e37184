package io.gridloop.opcua;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.identity.AnonymousIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.CompositeValidator;
import org.eclipse.milo.opcua.sdk.server.identity.UsernameIdentityValidator;
import org.eclipse.milo.opcua.stack.core.security.DefaultApplicationGroup;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.DefaultServerCertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.RsaSha256CertificateFactory;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;

/** A real OPC UA server in this process, on a free port of the loopback interface. */
final class LoopbackServer implements AutoCloseable {
  static final String HOST = "127.0.0.1";
  static final Server.Login LOGIN = new Server.Login("operator", "open sesame");

  /** One endpoint to offer. */
  record Offer(SecurityPolicy policy, MessageSecurityMode mode, UserTokenType token) {
    static final Offer OPEN =
        new Offer(SecurityPolicy.None, MessageSecurityMode.None, UserTokenType.Anonymous);
  }

  final OpcUaServer milo;
  final String url;

  /** It trusts {@link Identity#BRIDGE} alone, and knows the user {@link #LOGIN}. */
  LoopbackServer(Offer... offers) {
    try {
      int port = freePort();
      url = "opc.tcp://" + HOST + ":" + port;
      milo =
          new OpcUaServer(
              OpcUaServerConfig.builder()
                  .setApplicationUri(Identity.SERVER_URI)
                  .setEndpoints(
                      Stream.of(offers)
                          .map(offer -> endpoint(offer, port))
                          .collect(Collectors.toSet()))
                  .setCertificateManager(certificates())
                  .setIdentityValidator(
                      new CompositeValidator(
                          AnonymousIdentityValidator.INSTANCE,
                          new UsernameIdentityValidator(
                              given ->
                                  LOGIN.equals(
                                      new Server.Login(given.getUsername(), given.getPassword())))))
                  .build(),
              profile ->
                  new OpcTcpServerTransport(OpcTcpServerTransportConfig.newBuilder().build()));
      milo.startup().join();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private static EndpointConfig endpoint(Offer offer, int port) {
    return EndpointConfig.newBuilder()
        .setBindAddress(HOST)
        .setHostname(HOST)
        .setBindPort(port)
        .setCertificate(Identity.SERVER.certificate())
        .setSecurityPolicy(offer.policy())
        .setSecurityMode(offer.mode())
        .addTokenPolicy(
            new UserTokenPolicy(
                offer.token().name(), offer.token(), null, null, offer.policy().getUri()))
        .build();
  }

  private static DefaultCertificateManager certificates() throws Exception {
    MemoryTrustListManager trusted = new MemoryTrustListManager();
    trusted.addTrustedCertificate(Identity.BRIDGE.certificate());
    MemoryCertificateQuarantine quarantine = new MemoryCertificateQuarantine();
    RsaSha256CertificateFactory own =
        new RsaSha256CertificateFactory() {
          @Override
          protected KeyPair createRsaSha256KeyPair() {
            return Identity.SERVER.keys();
          }

          @Override
          protected X509Certificate[] createRsaSha256CertificateChain(KeyPair keys) {
            return new X509Certificate[] {Identity.SERVER.certificate()};
          }
        };
    return new DefaultCertificateManager(
        quarantine,
        DefaultApplicationGroup.createAndInitialize(
            trusted,
            new MemoryCertificateStore(),
            own,
            new DefaultServerCertificateValidator(trusted, quarantine)));
  }

  @Override
  public void close() {
    milo.shutdown().join();
  }
}
