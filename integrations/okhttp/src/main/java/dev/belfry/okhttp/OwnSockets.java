package dev.belfry.okhttp;

import dev.belfry.http.transports.Sockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import javax.net.SocketFactory;

/** Makes the sockets of Belfry's own client. OkHttp asks only for unconnected ones. */
final class OwnSockets extends SocketFactory {
  /** For http. These can be checked with no wait. */
  static final OwnSockets CHECKABLE = new OwnSockets(true);

  /** For https. An interrupt would close a checkable one under every call that HTTP/2 has on it. */
  static final OwnSockets SHAREABLE = new OwnSockets(false);

  private final boolean checkable;

  private OwnSockets(boolean checkable) {
    this.checkable = checkable;
  }

  @Override
  public Socket createSocket() throws IOException {
    Socket socket = checkable ? Sockets.create() : new Socket();
    socket.setTcpNoDelay(true); // Or a body can wait 40 ms for its headers to be acknowledged.
    return socket;
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    return getDefault().createSocket(host, port);
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort)
      throws IOException {
    return getDefault().createSocket(host, port, local, localPort);
  }

  @Override
  public Socket createSocket(InetAddress host, int port) throws IOException {
    return getDefault().createSocket(host, port);
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort)
      throws IOException {
    return getDefault().createSocket(host, port, local, localPort);
  }
}
