package dev.belfry.apache;

import dev.belfry.http.transports.Sockets;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.Proxy;
import java.net.Socket;
import java.util.Objects;
import org.apache.hc.client5.http.io.ConnectionEndpoint;
import org.apache.hc.client5.http.io.HttpClientConnectionManager;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.apache.hc.core5.io.Closer;
import org.jspecify.annotations.Nullable;

/**
 * The making of one connection, which an abort ends at any stage. Apache alone would go on to the
 * host's next address, or connect after a lookup of the name, and keep that socket for ever.
 */
final class Dialling {
  /** Apache does not tell its factory of sockets who is asking. */
  private static final ThreadLocal<Dialling> CURRENT = new ThreadLocal<>();

  // Guarded by this.
  private @Nullable Socket socket;
  private boolean aborted;

  static Socket newSocket(@Nullable Proxy socks) throws IOException {
    return Objects.requireNonNull(CURRENT.get()).open(socks);
  }

  private synchronized Socket open(@Nullable Proxy socks) throws IOException {
    if (aborted) {
      throw new InterruptedIOException("The exchange was aborted.");
    }
    socket = socks == null ? Sockets.create() : new Socket(socks);
    return socket;
  }

  /** Connects an endpoint, whose socket is then the pool's to close. */
  void connect(HttpClientConnectionManager pool, ConnectionEndpoint endpoint, HttpContext context)
      throws IOException {
    CURRENT.set(this);
    try {
      pool.connect(endpoint, null, context);
    } finally {
      CURRENT.remove();
    }
    synchronized (this) {
      socket = null;
    }
  }

  synchronized void abort() {
    aborted = true;
    Closer.closeQuietly(socket);
  }
}
