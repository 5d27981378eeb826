package dev.belfry.http.cookies;

import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Url;
import dev.belfry.support.Log;
import java.net.CookieHandler;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** A resource's cookies, wherever they are kept. */
public final class Cookies {
  private final Jar jar;
  private final AtomicBoolean warned = new AtomicBoolean();

  private Cookies(Jar jar) {
    this.jar = jar;
  }

  public static Cookies inMemory(Clock clock) {
    return new Cookies(new MemoryJar(clock));
  }

  public static Cookies in(CookieHandler handler) {
    return new Cookies(new HandlerJar(handler));
  }

  /**
   * Returns the cookies for a request, bar those of a name that it has already.
   *
   * @param home the resource's base URL, or else where the call began
   */
  public List<String> pairsFor(Request request, Url home) {
    List<String> own = pairs(request.headers()).stream().map(Cookies::name).toList();
    return jar.pairsFor(request, Origin.of(home)).stream()
        .filter(pair -> !own.contains(name(pair)) && isSendable(pair))
        .toList();
  }

  private boolean isSendable(String pair) {
    boolean ascii = pair.matches("[\\t -~]*");
    if (!ascii && !warned.getAndSet(true)) {
      Log.HTTP.warn("A cookie is not sent, because it is not ASCII.");
    }
    return ascii;
  }

  /** Keeps the cookies that a response sets. */
  public void keep(Request request, Headers response) {
    List<String> lines = response.allValues("Set-Cookie");
    if (!lines.isEmpty()) {
      jar.keep(request, lines);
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

  static Stream<String> split(String line) {
    return Stream.of(line.split(";", 0)).map(String::strip).filter(pair -> !pair.isEmpty());
  }

  static String name(String pair) {
    return pair.split("=", 2)[0].strip();
  }
}
