package dev.belfry.transports;

import mockwebserver3.MockWebServer;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;

/** A throwaway certificate for loopback, which both sides of a test use. */
public final class Tls {
  static final HeldCertificate CERTIFICATE =
      new HeldCertificate.Builder().addSubjectAlternativeName("127.0.0.1").build();

  public static final HandshakeCertificates BOTH_SIDES =
      new HandshakeCertificates.Builder()
          .heldCertificate(CERTIFICATE)
          .addTrustedCertificate(CERTIFICATE.certificate())
          .build();

  private Tls() {}

  static MockWebServer server() {
    MockWebServer server = new MockWebServer();
    server.useHttps(BOTH_SIDES.sslSocketFactory());
    return server;
  }

  static String url(MockWebServer server) {
    return "https://127.0.0.1:" + server.getPort();
  }
}
