package dev.belfry.transports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.belfry.fixtures.Waiting;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * A proxy that wants the login ann:secret, and forwards to loopback alone. The server behind it
 * must close each plain connection, since only the first request on one is rewritten.
 */
final class LoginProxy implements AutoCloseable {
  static final String LOGIN = "Basic YW5uOnNlY3JldA==";

  /** The first line of each request that it let through. */
  final List<String> passed = new CopyOnWriteArrayList<>();

  private final RawServer server = new RawServer(this::handle);

  LoginProxy() throws IOException {}

  int port() {
    return URI.create(server.url()).getPort();
  }

  private void handle(String head, Socket client) throws IOException {
    String[] line = head.lines().findFirst().orElseThrow().split(" ", 3);
    if (!head.contains(LOGIN)) {
      RawServer.readBody(head, client);
      RawServer.write(
          client,
          "HTTP/1.1 407 Who?\nProxy-Authenticate: Basic realm=\"gate\"\nContent-Length: 2\n\nno");
      return;
    }
    passed.add(line[0] + " " + line[1]);
    boolean tunnel = line[0].equals("CONNECT");
    URI target = URI.create(tunnel ? "//" + line[1] : line[1]);
    try (client;
        Socket origin = new Socket(InetAddress.getLoopbackAddress(), target.getPort())) {
      if (tunnel) {
        RawServer.write(client, "HTTP/1.1 200 OK\n\n");
      } else {
        String forwarded =
            head.replace(line[1], target.getRawPath())
                .replaceFirst("(?i)Proxy-Authorization:.*\r\n", "");
        origin.getOutputStream().write(forwarded.getBytes(ISO_8859_1));
      }
      Waiting.onNewThread(() -> relay(origin, client));
      relay(client, origin);
    }
  }

  private static void relay(Socket from, Socket to) {
    try (to) {
      from.getInputStream().transferTo(to.getOutputStream());
    } catch (IOException ended) {
      // By either side.
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
