package dev.belfry.http.interceptors;

import dev.belfry.http.ConnectionException;
import dev.belfry.http.Content;
import dev.belfry.http.HttpException;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Url;
import dev.belfry.support.Futures;
import dev.belfry.support.Require;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Looks into a connection failure, and adds what it finds to the exception's {@link
 * HttpException#context}.
 *
 * <pre>{@code
 * Resource.builder().use(Diagnostics.create())
 * }</pre>
 */
public final class Diagnostics implements Interceptor {
  private final Function<Request, Map<String, String>> probe;

  private Diagnostics(Function<Request, Map<String, String>> probe) {
    this.probe = probe;
  }

  /**
   * Returns an interceptor that reports the addresses that the host resolves to, and whether this
   * machine has a network address other than loopback. The failure is delayed until that lookup
   * ends.
   */
  public static Diagnostics create() {
    return of(
        request ->
            Map.of(
                "resolves to",
                resolve(request.url().host()),
                "network",
                hasNetwork() ? "up" : "loopback only"));
  }

  /**
   * Returns an interceptor that runs your probe after a connection failure, and adds the entries
   * that it returns. If the probe throws, that goes to the resource's error listeners, and the call
   * still fails with the connection failure.
   */
  public static Diagnostics of(Function<Request, Map<String, String>> probe) {
    return new Diagnostics(Require.present(probe, "probe"));
  }

  private static String resolve(String host) {
    try {
      return Stream.of(InetAddress.getAllByName(host))
          .map(InetAddress::getHostAddress)
          .collect(Collectors.joining(" "));
    } catch (UnknownHostException e) {
      return "nothing";
    }
  }

  private static boolean hasNetwork() {
    return Url.localAddresses().stream()
        .anyMatch(address -> !address.isLoopbackAddress() && !address.isLinkLocalAddress());
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    return chain
        .proceed(request)
        .whenComplete(
            (response, failure) -> {
              try {
                if (failure != null && Futures.unwrap(failure) instanceof ConnectionException) {
                  probe.apply(request).forEach(chain::note);
                }
              } catch (RuntimeException e) {
                chain.report(e);
              }
            });
  }
}
