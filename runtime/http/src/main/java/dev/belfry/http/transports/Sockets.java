package dev.belfry.http.transports;

import dev.belfry.http.body.Streams;
import dev.belfry.http.syntax.HeaderLines;
import java.io.IOException;
import java.net.ProxySelector;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.List;

/** Finds out whether a server has closed a pooled connection, before a request is lost on it. */
public final class Sockets {
  private Sockets() {}

  /** Makes an unconnected socket, if possible one that {@link #isStale} can check with no wait. */
  public static Socket create() throws IOException {
    return mayUseSocks() ? new Socket() : SocketChannel.open().socket();
  }

  /** Only a plain socket goes through a SOCKS proxy, which a user's selector is free to name. */
  private static boolean mayUseSocks() {
    ProxySelector selector = ProxySelector.getDefault();
    return System.getProperty("socksProxyHost") != null
        || Boolean.getBoolean("java.net.useSystemProxies")
        || (selector != null && !selector.getClass().getName().matches("(sun|java)\\.net\\..*"));
  }

  /**
   * Tells whether a connection that has been used, and is idle, has ended or has bytes that nobody
   * asked for. If so it is spoilt. This takes a millisecond unless the socket has a channel.
   */
  public static boolean isStale(Socket socket) {
    try {
      SocketChannel channel = socket.getChannel();
      return channel != null ? hasHeldBytes(socket, channel) || hasNews(channel) : hasNews(socket);
    } catch (IOException broken) {
      return true;
    }
  }

  /** A layer such as TLS holds what it has read from the channel and not yet passed on. */
  private static boolean hasHeldBytes(Socket socket, SocketChannel channel) throws IOException {
    return !socket.equals(channel.socket()) && socket.getInputStream().available() > 0;
  }

  private static boolean hasNews(SocketChannel channel) throws IOException {
    channel.configureBlocking(false);
    try {
      return channel.read(ByteBuffer.allocate(1)) != 0;
    } finally {
      channel.configureBlocking(true);
    }
  }

  private static boolean hasNews(Socket socket) throws IOException {
    int timeout = socket.getSoTimeout();
    socket.setSoTimeout(1);
    try {
      socket.getInputStream().read();
      return true;
    } catch (SocketTimeoutException quiet) {
      socket.setSoTimeout(timeout);
      return false;
    }
  }

  /** Tells with no wait whether bytes have arrived, which under TLS need not be any of HTTP's. */
  public static boolean hasBytes(Socket socket) {
    try {
      SocketChannel channel = socket.getChannel();
      return channel == null
          ? socket.getInputStream().available() > 0
          : hasHeldBytes(socket, channel) || channel.socket().getInputStream().available() > 0;
    } catch (IOException broken) {
      return true;
    }
  }

  /** Closes a socket that is of no more use. */
  public static void discard(Socket socket) {
    Streams.closeQuietly(socket);
  }

  /** Tells whether the values of a {@code Connection} header list an option, such as close. */
  public static boolean lists(List<String> connection, String option) {
    return HeaderLines.members(connection).contains(option);
  }

  /** Tells whether a request may be sent again although the server may have had it. */
  public static boolean mayResend(String method) {
    return method.equals("GET") || method.equals("HEAD");
  }

  /** Tells whether a method states a length of 0 when it has no body, or servers answer 411. */
  public static boolean expectsBody(String method) {
    return switch (method) {
      case "POST", "PUT", "PATCH", "PROPPATCH", "REPORT", "QUERY" -> true;
      default -> false;
    };
  }
}
