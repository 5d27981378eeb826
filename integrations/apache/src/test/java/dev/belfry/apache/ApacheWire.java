package dev.belfry.apache;

import dev.belfry.http.Transport;
import dev.belfry.transports.Wire;
import okhttp3.tls.HandshakeCertificates;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;

/** Has the transports' contract run on this module's. */
public final class ApacheWire implements Wire {
  @Override
  public Transport create() {
    return ApacheTransport.create();
  }

  @Override
  public Transport trusting(HandshakeCertificates tls) {
    return ApacheTransport.create(
        pool -> pool.setTlsSocketStrategy(new DefaultClientTlsStrategy(tls.sslContext())));
  }
}
