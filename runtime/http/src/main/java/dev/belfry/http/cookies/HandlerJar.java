package dev.belfry.http.cookies;

import dev.belfry.http.HttpException;
import dev.belfry.http.Request;
import dev.belfry.http.syntax.Ascii;
import dev.belfry.http.syntax.HeaderLines;
import dev.belfry.support.Log;
import java.io.IOException;
import java.net.CookieHandler;
import java.net.CookieManager;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/**
 * A user's cookie handler, held to origins. The JDK's own would give a host's cookie to its other
 * ports and to its subdomains.
 */
final class HandlerJar implements Jar {
  /** Each handler's record, since resources may share a handler. Guarded by itself. */
  private static final Map<CookieHandler, Setters> RECORDS = new WeakHashMap<>();

  private final CookieHandler handler;
  private final Setters setters;
  private final AtomicBoolean warned = new AtomicBoolean();

  HandlerJar(CookieHandler handler) {
    this.handler = handler;
    synchronized (RECORDS) {
      setters = RECORDS.computeIfAbsent(handler, first -> new Setters());
    }
  }

  @Override
  public List<String> pairsFor(Request request, Origin home) {
    Map<String, List<String>> headers;
    try {
      headers = handler.get(request.url().toUri(), HeaderLines.byName(request.headers().lines()));
    } catch (IOException e) {
      throw new HttpException(request + " was not sent: its cookie handler failed. " + e, e);
    }
    return headers.entrySet().stream()
        .filter(header -> header.getKey().equalsIgnoreCase("Cookie"))
        .flatMap(header -> header.getValue().stream())
        .flatMap(HandlerJar::plainPairs)
        .filter(pair -> mayGoTo(Origin.of(request.url()), pair, home))
        .toList();
  }

  /**
   * The JDK writes a cookie with a {@code Max-Age} in the form of RFC 2965, with attributes and
   * added quotes, which few servers read.
   */
  private static Stream<String> plainPairs(String line) {
    Stream<String> pairs = Cookies.split(line).filter(pair -> !pair.startsWith("$"));
    return Stream.of("$Version=", "$Path=", "$Domain=").anyMatch(line::contains)
        ? pairs.map(pair -> pair.replaceFirst("^([^=]*)=\"(.*)\"$", "$1=$2"))
        : pairs;
  }

  private boolean mayGoTo(Origin target, String pair, Origin home) {
    Set<Origin> known = setters.of(Cookies.name(pair), pair.substring(pair.indexOf('=') + 1));
    return known.isEmpty()
        ? !target.isNeighbourOf(home)
        : known.stream().anyMatch(setter -> setter.reaches(target));
  }

  @Override
  public void keep(Request request, List<String> lines) {
    Instant now = Instant.now();
    for (String line : lines) {
      SetCookie cookie = SetCookie.parse(line, request.url().path(), now);
      if (cookie != null && cookie.domain().isEmpty()) {
        setters.note(cookie, Origin.of(request.url()));
      }
      if (cookie != null && isMisread(cookie, line, request) && !warned.getAndSet(true)) {
        Log.HTTP.warn(
            request
                + " was answered with a cookie that java.net.CookieManager drops or changes. Use cookies() with no argument.");
      }
    }
    try {
      handler.put(request.url().toUri(), Map.of("Set-Cookie", lines));
    } catch (IOException e) {
      throw new HttpException(request + " was answered, but its cookie handler failed. " + e, e);
    }
  }

  private boolean isMisread(SetCookie cookie, String line, Request request) {
    if (handler.getClass() != CookieManager.class) {
      return false;
    }
    String plain = Ascii.lower(line.replace(" ", ""));
    return cookie.value().startsWith("\"")
        || plain.contains(";max-age=-")
        || (cookie.value().contains(",") && plain.contains(";max-age="))
        || (request.url().host().endsWith("." + cookie.domain()) && !plain.contains(";domain=."));
  }
}
