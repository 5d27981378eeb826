package dev.belfry.okhttp;

import dev.belfry.http.transports.Sockets;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import javax.net.SocketFactory;
import okhttp3.Call;
import okhttp3.EventListener;
import okhttp3.Protocol;
import org.jspecify.annotations.Nullable;

/**
 * Closes the sockets that an aborted call is still connecting. OkHttp misses a cancel that comes
 * between two stages, and would then wait for a handshake for ever.
 */
final class Dialling extends EventListener {
  /** OkHttp does not tell its factory of sockets who is asking. */
  private static final ThreadLocal<Dialling> CURRENT = new ThreadLocal<>();

  // Guarded by this.
  private final List<Socket> sockets = new ArrayList<>(0);
  private boolean aborted;

  /** Returns a factory that shows each socket to the call which asks for it. */
  static SocketFactory watching(SocketFactory factory) {
    return new UnconnectedSockets() {
      @Override
      public Socket createSocket() throws IOException {
        Dialling asking = CURRENT.get();
        CURRENT.remove();
        Socket socket = factory.createSocket();
        if (asking != null) {
          asking.add(socket);
        }
        return socket;
      }
    };
  }

  private synchronized void add(Socket socket) {
    sockets.add(socket);
    if (aborted) {
      abort();
    }
  }

  @Override
  public void connectStart(Call call, InetSocketAddress address, Proxy proxy) {
    if (proxy.type() != Proxy.Type.SOCKS) { // For which OkHttp makes the socket itself.
      CURRENT.set(this);
    }
  }

  /** From now on the connection is the pool's, and other calls may share it. */
  @Override
  public synchronized void connectEnd(
      Call call, InetSocketAddress address, Proxy proxy, @Nullable Protocol protocol) {
    sockets.clear();
  }

  synchronized void abort() {
    aborted = true;
    sockets.forEach(Sockets::discard);
  }
}
