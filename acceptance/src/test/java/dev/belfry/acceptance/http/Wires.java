package dev.belfry.acceptance.http;

import dev.belfry.apache.ApacheTransport;
import dev.belfry.http.JdkTransport;
import dev.belfry.http.Transport;
import javax.net.ssl.SSLContext;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;

/** The transports. The contract tests run on each. */
public enum Wires {
  JDK,
  APACHE;

  public Transport create() {
    return this == JDK ? JdkTransport.create() : ApacheTransport.create();
  }

  Transport trusting(SSLContext tls) {
    return this == JDK
        ? JdkTransport.create(client -> client.sslContext(tls))
        : ApacheTransport.create(
            pool -> pool.setTlsSocketStrategy(new DefaultClientTlsStrategy(tls)));
  }
}
