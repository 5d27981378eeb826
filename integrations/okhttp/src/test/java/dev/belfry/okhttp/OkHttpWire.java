package dev.belfry.okhttp;

import dev.belfry.http.Transport;
import dev.belfry.transports.Wire;
import okhttp3.OkHttpClient;
import okhttp3.tls.HandshakeCertificates;

/** Has the transports' contract run on this module's. */
public final class OkHttpWire implements Wire {
  @Override
  public Transport create() {
    return OkHttpTransport.create();
  }

  @Override
  public Transport trusting(HandshakeCertificates tls) {
    return OkHttpTransport.create(
        new OkHttpClient.Builder()
            .sslSocketFactory(tls.sslSocketFactory(), tls.trustManager())
            .build());
  }

  @Override
  public Transport onUsersClient() {
    return OkHttpTransport.create(new OkHttpClient());
  }

  @Override
  public boolean prefersHttp2() {
    return true;
  }
}
