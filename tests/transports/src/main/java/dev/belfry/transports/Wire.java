package dev.belfry.transports;

import dev.belfry.http.JdkTransport;
import dev.belfry.http.Transport;
import java.util.ServiceLoader;
import okhttp3.tls.HandshakeCertificates;

/** Makes the transport that the contract runs on. A transport's tests provide one as a service. */
public interface Wire {
  /** Returns the one that is provided, or else that of the JDK's client. */
  static Wire underTest() {
    return ServiceLoader.load(Wire.class).findFirst().orElseGet(Jdk::new);
  }

  Transport create();

  Transport trusting(HandshakeCertificates tls);

  /** Makes one on a client of the user's, if there is such a thing. */
  default Transport onUsersClient() {
    return create();
  }

  /** Tells whether it agrees on HTTP/2 with no setting. */
  default boolean prefersHttp2() {
    return false;
  }

  /** The JDK's client has limits that the manual names, and that some tests allow for. */
  default boolean isJdk() {
    return this instanceof Jdk;
  }

  /** The default transport. */
  final class Jdk implements Wire {
    @Override
    public Transport create() {
      return JdkTransport.create();
    }

    @Override
    public Transport trusting(HandshakeCertificates tls) {
      return JdkTransport.create(client -> client.sslContext(tls.sslContext()));
    }
  }
}
