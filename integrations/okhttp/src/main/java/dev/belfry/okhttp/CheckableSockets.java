package dev.belfry.okhttp;

import dev.belfry.http.transports.Sockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import javax.net.SocketFactory;

/** Makes sockets that can be checked with no wait. OkHttp asks only for unconnected ones. */
final class CheckableSockets extends SocketFactory {
  @Override
  public Socket createSocket() throws IOException {
    Socket socket = Sockets.create();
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
