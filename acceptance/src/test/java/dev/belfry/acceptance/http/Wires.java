package dev.belfry.acceptance.http;

import dev.belfry.apache.ApacheTransport;
import dev.belfry.http.JdkTransport;
import dev.belfry.http.Transport;
import dev.belfry.okhttp.OkHttpTransport;
import okhttp3.OkHttpClient;
import okhttp3.tls.HandshakeCertificates;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;

/** The transports. The contract tests run on each. */
public enum Wires {
  JDK,
  APACHE,
  OKHTTP;

  public Transport create() {
    return switch (this) {
      case JDK -> JdkTransport.create();
      case APACHE -> ApacheTransport.create();
      case OKHTTP -> OkHttpTransport.create();
    };
  }

  Transport trusting(HandshakeCertificates tls) {
    return switch (this) {
      case JDK -> JdkTransport.create(client -> client.sslContext(tls.sslContext()));
      case APACHE ->
          ApacheTransport.create(
              pool -> pool.setTlsSocketStrategy(new DefaultClientTlsStrategy(tls.sslContext())));
      case OKHTTP ->
          OkHttpTransport.create(
              new OkHttpClient.Builder()
                  .sslSocketFactory(tls.sslSocketFactory(), tls.trustManager())
                  .build());
    };
  }
}
