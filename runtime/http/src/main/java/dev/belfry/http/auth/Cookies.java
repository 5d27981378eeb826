package dev.belfry.http.auth;

import dev.belfry.http.Headers;
import dev.belfry.http.HttpException;
import dev.belfry.http.Request;
import dev.belfry.http.Url;
import dev.belfry.http.syntax.HeaderLines;
import dev.belfry.support.Log;
import java.io.IOException;
import java.net.CookieHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A resource's cookie handler, held to origins. The JDK's own would give a host's cookie to its
 * other ports and to its subdomains.
 */
public final class Cookies {
  private static final Pattern DOMAIN = Pattern.compile("(?i);\\s*domain\\s*=\\s*[^;\\s]");
  private static final Pattern PATH = Pattern.compile("(?i);\\s*path\\s*=([^;]*)");

  private record Origin(String scheme, String host, int port) {
    static Origin of(Url url) {
      return new Origin(url.scheme(), url.host(), url.port());
    }

    /** A site's move from plain http to https does not make it another. */
    boolean reaches(Origin target) {
      return equals(target)
          || (equals(new Origin("http", host, 80))
              && target.equals(new Origin("https", host, 443)));
    }
  }

  /** Cookies of one name that are set in different places live side by side. */
  private record Place(Origin origin, String path) {
    static Place of(Url url, String line) {
      Matcher path = PATH.matcher(line);
      return new Place(
          Origin.of(url),
          path.find()
              ? path.group(1).strip()
              : url.path().substring(0, url.path().lastIndexOf('/') + 1));
    }
  }

  /** Each handler's record, since resources may share a handler. Guarded by itself. */
  private static final Map<CookieHandler, Map<String, Map<Place, String>>> RECORDS =
      new WeakHashMap<>();

  private final CookieHandler handler;

  /** For each name of a cookie with no {@code Domain}: where it was set, and to what. */
  private final Map<String, Map<Place, String>> setBy;

  public Cookies(CookieHandler handler) {
    this.handler = handler;
    synchronized (RECORDS) {
      setBy = RECORDS.computeIfAbsent(handler, first -> new ConcurrentHashMap<>());
    }
  }

  /**
   * Returns the handler's cookies for a request, bar those of a name that it has already.
   *
   * @param home the resource's base URL, or else where the call began
   */
  public List<String> pairsFor(Request request, Url home) {
    Map<String, List<String>> headers;
    try {
      headers = handler.get(request.url().toUri(), HeaderLines.byName(request.headers().lines()));
    } catch (IOException e) {
      throw new HttpException(request + " was not sent: its cookie handler failed. " + e, e);
    }
    List<String> own = pairs(request.headers()).stream().map(Cookies::name).toList();
    return headers.entrySet().stream()
        .filter(header -> header.getKey().equalsIgnoreCase("Cookie"))
        .flatMap(header -> header.getValue().stream())
        .flatMap(Cookies::plainPairs)
        .filter(pair -> !own.contains(name(pair)) && isSendable(pair))
        .filter(pair -> mayGoTo(Origin.of(request.url()), pair, Origin.of(home)))
        .toList();
  }

  /**
   * The JDK writes a cookie with a {@code Max-Age} in the form of RFC 2965, with attributes and
   * added quotes, which few servers read.
   */
  private static Stream<String> plainPairs(String line) {
    Stream<String> pairs = split(line).filter(pair -> !pair.startsWith("$"));
    return line.matches(".*\\$(Version|Path|Domain)=.*")
        ? pairs.map(pair -> pair.replaceFirst("^([^=]*)=\"(.*)\"$", "$1=$2"))
        : pairs;
  }

  private static boolean isSendable(String pair) {
    boolean ascii = pair.matches("[ -~]*");
    if (!ascii) {
      Log.HTTP.warn("A cookie is not sent, because it is not ASCII.");
    }
    return ascii;
  }

  private boolean mayGoTo(Origin target, String pair, Origin home) {
    List<Origin> setters =
        setBy.getOrDefault(name(pair), Map.of()).entrySet().stream()
            .filter(set -> set.getValue().equals(value(pair)))
            .map(set -> set.getKey().origin)
            .toList();
    return setters.isEmpty()
        ? !home.host.equals(target.host) || home.reaches(target)
        : setters.stream().anyMatch(setter -> setter.reaches(target));
  }

  /** Gives the handler the cookies that a response sets. */
  public void keep(Request request, Headers response) {
    List<String> lines = response.allValues("Set-Cookie");
    if (lines.isEmpty()) {
      return;
    }
    for (String line : lines) {
      String pair = line.split(";", 2)[0].strip();
      if (!DOMAIN.matcher(line).find()) {
        setBy
            .computeIfAbsent(name(pair), name -> new ConcurrentHashMap<>())
            .put(Place.of(request.url(), line), value(pair));
      }
    }
    try {
      handler.put(request.url().toUri(), Map.of("Set-Cookie", lines));
    } catch (IOException e) {
      throw new HttpException(request + " was answered, but its cookie handler failed. " + e, e);
    }
  }

  /** Returns a request with some pairs taken out of its {@code Cookie} header, and some added. */
  public static Request replacing(Request request, List<String> removed, List<String> added) {
    if (removed.isEmpty() && added.isEmpty()) {
      return request;
    }
    List<String> pairs = new ArrayList<>(pairs(request.headers()));
    removed.forEach(pairs::remove);
    pairs.addAll(added);
    return pairs.isEmpty()
        ? request.withHeaders(request.headers().without("Cookie"))
        : request.withHeader("Cookie", String.join("; ", pairs));
  }

  private static List<String> pairs(Headers headers) {
    return headers.allValues("Cookie").stream().flatMap(Cookies::split).toList();
  }

  private static Stream<String> split(String line) {
    return Stream.of(line.split(";", 0)).map(String::strip).filter(pair -> !pair.isEmpty());
  }

  private static String name(String pair) {
    return pair.split("=", 2)[0].strip();
  }

  private static String value(String pair) {
    return pair.substring(pair.indexOf('=') + 1).replace("\"", "").strip();
  }
}
