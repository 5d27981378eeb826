package dev.belfry.okhttp;

import dev.belfry.http.transports.Sockets;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;

/** Makes the sockets of Belfry's own client. */
final class OwnSockets extends UnconnectedSockets {
  private final boolean cleartext;
  private final Set<Socket> made = Collections.newSetFromMap(new WeakHashMap<>());
  private boolean closed;

  /**
   * Those for http can be checked with no wait. Those for https cannot, since an interrupt would
   * close such a socket under every call that HTTP/2 has on it.
   */
  OwnSockets(boolean cleartext) {
    this.cleartext = cleartext;
  }

  @Override
  public synchronized Socket createSocket() throws IOException {
    if (closed) {
      throw new SocketException("This transport is closed.");
    }
    Socket socket = cleartext ? Sockets.create() : new Socket();
    made.add(socket);
    socket.setTcpNoDelay(true); // Or a body can wait 40 ms for its headers to be acknowledged.
    return cleartext ? new MeteredSocket(socket) : socket;
  }

  /** Closes those in use too, which OkHttp would put back into its pool later. */
  synchronized void closeAll() {
    closed = true;
    made.forEach(Sockets::discard);
  }
}
