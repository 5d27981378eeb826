package dev.belfry.transports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A loopback server that writes what a test tells it to, and knows which connections are still
 * open.
 */
public final class RawServer implements AutoCloseable {
  /** Answers one request. Returning keeps the connection; closing the socket drops it. */
  public interface Handler {
    void handle(String head, Socket socket) throws IOException;
  }

  private final ServerSocket listener = new ServerSocket(0, 2000, InetAddress.getLoopbackAddress());
  private final Set<Socket> open = ConcurrentHashMap.newKeySet();
  private final Set<Socket> spoken = ConcurrentHashMap.newKeySet();
  private final AtomicInteger requests = new AtomicInteger();
  private final Handler handler;

  public RawServer(Handler handler) throws IOException {
    this.handler = handler;
    daemon(this::accept);
  }

  /** Makes a server that writes this much of a response and then says no more. */
  public static RawServer saying(String text) throws IOException {
    return new RawServer((head, socket) -> write(socket, text));
  }

  public static void write(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.replace("\n", "\r\n").getBytes(ISO_8859_1));
  }

  /** Reads the body of a request that has a length. */
  public static String readBody(String head, Socket socket) throws IOException {
    Matcher length = Pattern.compile("(?i)\ncontent-length: (\\d+)").matcher(head);
    int count = length.find() ? Integer.parseInt(length.group(1)) : 0;
    return new String(socket.getInputStream().readNBytes(count), ISO_8859_1);
  }

  /** Closes the connections that are open, as a server does that restarts. */
  public void dropConnections() throws IOException {
    for (Socket socket : open) {
      socket.close();
    }
  }

  private static void daemon(Runnable work) {
    Thread thread = new Thread(null, work, "raw-server", 128 * 1024);
    thread.setDaemon(true);
    thread.start();
  }

  private void accept() {
    try {
      while (true) {
        Socket socket = listener.accept();
        open.add(socket);
        daemon(() -> serve(socket));
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void serve(Socket socket) {
    try (socket) {
      StringBuilder head = new StringBuilder();
      for (int c = socket.getInputStream().read(); c >= 0; c = socket.getInputStream().read()) {
        if (head.isEmpty()) {
          spoken.add(socket);
        }
        head.append((char) c);
        if (c == '\n' && head.toString().endsWith("\r\n\r\n")) {
          requests.incrementAndGet();
          handler.handle(head.toString(), socket);
          head.setLength(0);
        }
      }
    } catch (IOException dropped) {
      // By either side, which is what tests look for.
    } finally {
      open.remove(socket);
      spoken.remove(socket);
    }
  }

  public String url() {
    return "http://127.0.0.1:" + listener.getLocalPort();
  }

  public int requests() {
    return requests.get();
  }

  public int openConnections() {
    return open.size();
  }

  /** Counts the open connections on which the client has sent something. */
  public int openConnectionsWithRequests() {
    return spoken.size();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    dropConnections();
  }
}
