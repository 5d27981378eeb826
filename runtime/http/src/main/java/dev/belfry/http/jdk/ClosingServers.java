package dev.belfry.http.jdk;

import dev.belfry.http.Url;
import dev.belfry.http.transports.Sockets;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * Knows when a server will close a connection that the JDK's client would keep. The client hides a
 * response's version, so HTTP/1.0 has to be told by a server's name or by what it does.
 */
final class ClosingServers {
  /** Python's, which speak HTTP/1.0 unless they are told otherwise. */
  private static final Pattern OLD = Pattern.compile("(BaseHTTP|SimpleHTTP|WSGIServer)/");

  /**
   * A healthy server can drop a request too, as when it restarts, so the first suspicion is short.
   */
  private static final int AFTER_ONE_DROP = 256;

  /** Few enough not to use up the local ports. */
  private static final int AFTER_MORE_DROPS = 10_000;

  private static final int MOST_ORIGINS = 1000;

  /**
   * For each origin that has dropped a request, how many more connections are used only once. It
   * counts on below zero, until the drop is forgotten.
   */
  private final Map<String, Integer> suspects = new ConcurrentHashMap<>();

  /** Notes that a connection ended with no byte of a response. */
  void dropped(Url url) {
    if (suspects.size() >= MOST_ORIGINS) {
      suspects.clear();
    }
    suspects.merge(
        origin(url), AFTER_ONE_DROP, (left, unused) -> left > 0 ? left : AFTER_MORE_DROPS);
  }

  /** Tells whether the connection of an HTTP/1 response must be kept out of the client's pool. */
  boolean mustRetire(Url url, HttpHeaders response) {
    List<String> options = response.allValues("Connection");
    if (Sockets.lists(options, "close")) {
      return !options.get(0).equalsIgnoreCase("close"); // That much the client sees for itself.
    }
    if (Sockets.lists(options, "keep-alive")
        || response.firstValue("Transfer-Encoding").isPresent()) {
      return false;
    }
    return OLD.matcher(response.firstValue("Server").orElse("")).lookingAt()
        || (!suspects.isEmpty() && isSuspect(url));
  }

  private boolean isSuspect(Url url) {
    Integer left =
        suspects.computeIfPresent(
            origin(url), (key, was) -> was > -AFTER_ONE_DROP ? was - 1 : null);
    return left != null && left >= 0;
  }

  private static String origin(Url url) {
    return url.host() + ":" + url.port();
  }
}
