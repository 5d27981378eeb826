package dev.belfry.apache;

import dev.belfry.http.Request;
import dev.belfry.http.Url;
import dev.belfry.http.transports.Logins;
import dev.belfry.http.transports.Sockets;
import java.net.InetSocketAddress;
import java.util.Map;
import org.apache.hc.client5.http.HttpRoute;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;
import org.jspecify.annotations.Nullable;

/** Where a request goes, straight or through a proxy, and the heads that take it there. */
record Target(Request request, @Nullable InetSocketAddress proxy) {
  private boolean isSecure() {
    return request.url().scheme().equals("https");
  }

  boolean isTunnelled() {
    return proxy != null && isSecure();
  }

  HttpRoute route() {
    Url url = request.url();
    String host =
        url.host().startsWith("[") ? url.host().substring(1, url.host().length() - 1) : url.host();
    HttpHost server = new HttpHost(url.scheme(), host, url.port());
    return proxy == null
        ? new HttpRoute(server, null, isSecure())
        : new HttpRoute(
            server, null, new HttpHost(proxy.getHostString(), proxy.getPort()), isSecure());
  }

  /** Returns the request's line and headers, with its target exactly as it is encoded. */
  ClassicHttpRequest head() {
    Url url = request.url();
    String authority = url.port() == url.defaultPort() ? url.host() : url.host() + ":" + url.port();
    boolean toProxy = proxy != null && !isSecure();
    ClassicHttpRequest head =
        line(
            request.method(),
            (toProxy ? "http://" + authority : "")
                + (url.path().isEmpty() ? "/" : url.path())
                + (url.query().isEmpty() ? "" : "?" + url.query()),
            authority);
    for (Map.Entry<String, String> line : request.headers().lines()) {
      if (toProxy || !line.getKey().equalsIgnoreCase(Logins.PROXY_HEADER)) {
        head.addHeader(line.getKey(), line.getValue());
      }
    }
    long length = request.body().length();
    if (length < 0) {
      head.addHeader("Transfer-Encoding", "chunked");
    } else if (length > 0 || Sockets.expectsBody(request.method())) {
      head.addHeader("Content-Length", length);
    }
    return head;
  }

  /** Returns the request that asks the proxy for a tunnel. */
  ClassicHttpRequest connect() {
    String authority = request.url().host() + ":" + request.url().port();
    ClassicHttpRequest head = line("CONNECT", authority, authority);
    for (String name : new String[] {"User-Agent", Logins.PROXY_HEADER}) {
      request.headers().firstValue(name).ifPresent(value -> head.addHeader(name, value));
    }
    return head;
  }

  private static ClassicHttpRequest line(String method, String target, String host) {
    ClassicHttpRequest head = new BasicClassicHttpRequest(method, null, null, target);
    head.addHeader("Host", host);
    return head;
  }
}
