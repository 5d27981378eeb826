package dev.belfry.http.interceptors;

import dev.belfry.http.Content;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.Percent;
import dev.belfry.support.Require;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Copies an XSRF cookie into its header, for the resource's own origin and for listed hosts. The
 * value is the one in the request's {@code Cookie} header, or else the last one that a response
 * from the resource's origin set. The cookie itself is sent by the caller, or by the resource if it
 * keeps cookies.
 *
 * <pre>{@code
 * Resource.builder().cookies().use(Xsrf.create())
 * }</pre>
 */
public final class Xsrf implements Interceptor {
  private final String cookie;
  private final String header;
  private final Set<String> hosts;
  private volatile @Nullable String remembered;

  private Xsrf(String cookie, String header, Set<String> hosts) {
    this.cookie = cookie;
    this.header = header;
    this.hosts = hosts;
  }

  /**
   * Returns an interceptor that copies the cookie {@code XSRF-TOKEN} to the header {@code
   * X-XSRF-TOKEN}.
   */
  public static Xsrf create() {
    return of("XSRF-TOKEN", "X-XSRF-TOKEN");
  }

  /**
   * Returns an interceptor that copies the named cookie to the named header.
   *
   * @throws IllegalArgumentException if the cookie's name is blank, or the header's name is not
   *     valid or is one that the transport sets
   */
  public static Xsrf of(String cookie, String header) {
    return new Xsrf(Require.text(cookie, "cookie's name"), HeaderSyntax.name(header), Set.of());
  }

  /**
   * Returns an interceptor that also sends the header to these hosts.
   *
   * @throws IllegalArgumentException if a host is blank
   */
  public Xsrf alsoFor(String... more) {
    Set<String> all = new HashSet<>(hosts);
    Stream.of(more).forEach(host -> all.add(Require.text(host, "host").toLowerCase(Locale.ROOT)));
    return new Xsrf(cookie, header, all);
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    String token =
        value(
                request.headers().allValues("Cookie").stream()
                    .flatMap(line -> Stream.of(line.split(";", 0))))
            .orElse(remembered);
    boolean trusted = request.isForOwnOrigin() || hosts.contains(request.url().host());
    boolean send = trusted && !request.headers().has(header);
    return chain
        .proceed(
            send && token != null && !token.isEmpty() ? request.withHeader(header, token) : request)
        .thenApply(
            response -> {
              if (response.request().isForOwnOrigin()) {
                value(
                        response.headers().allValues("Set-Cookie").stream()
                            .map(line -> line.split(";", 2)[0]))
                    .ifPresent(set -> remembered = set);
              }
              return response;
            });
  }

  private Optional<String> value(Stream<String> pairs) {
    return pairs
        .map(String::strip)
        .filter(pair -> pair.startsWith(cookie + "="))
        .map(pair -> Percent.decode(pair.substring(cookie.length() + 1).replace("\"", "")))
        .filter(value -> value.matches("[ -~]*"))
        .findFirst();
  }
}
