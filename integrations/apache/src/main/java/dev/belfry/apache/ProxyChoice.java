package dev.belfry.apache;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.belfry.http.Url;
import dev.belfry.http.transports.Logins;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import org.jspecify.annotations.Nullable;

/** Asks the JVM for an origin's proxy. That is slow beside a call, so an answer lasts a moment. */
final class ProxyChoice {
  private static final long LIFETIME_NANOS = MILLISECONDS.toNanos(10);

  private record Answer(
      @Nullable ProxySelector selector, Url url, long at, @Nullable InetSocketAddress proxy) {}

  private volatile @Nullable Answer last;

  /** Returns the proxy, or null to go straight to the server. */
  @Nullable InetSocketAddress of(Url url) {
    ProxySelector selector = ProxySelector.getDefault();
    long now = System.nanoTime();
    Answer answer = last;
    if (answer == null
        || answer.selector != selector
        || now - answer.at > LIFETIME_NANOS
        || !answer.url.isSameOrigin(url)) {
      answer = new Answer(selector, url, now, Logins.proxyFor(selector, url.toUri()));
      last = answer;
    }
    return answer.proxy;
  }
}
