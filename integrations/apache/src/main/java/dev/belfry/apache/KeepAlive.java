package dev.belfry.apache;

import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.DefaultClientConnectionReuseStrategy;
import org.apache.hc.client5.http.impl.DefaultConnectionKeepAliveStrategy;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpVersion;
import org.apache.hc.core5.util.TimeValue;
import org.jspecify.annotations.Nullable;

/** How long a connection may be kept after a response. */
final class KeepAlive {
  private static final TimeValue USUALLY_KEPT = RequestConfig.DEFAULT.getConnectionKeepAlive();

  private KeepAlive() {}

  /** Returns null if it may not be kept. */
  static @Nullable TimeValue of(
      ClassicHttpRequest head, ClassicHttpResponse answer, HttpClientContext context) {
    if (isPlainlyKept(answer)) {
      return USUALLY_KEPT;
    }
    return DefaultClientConnectionReuseStrategy.INSTANCE.keepAlive(head, answer, context)
        ? DefaultConnectionKeepAliveStrategy.INSTANCE.getKeepAliveDuration(answer, context)
        : null;
  }

  /** Most responses are so, which Apache's rules are slow to find out. */
  private static boolean isPlainlyKept(ClassicHttpResponse answer) {
    int lengths = 0;
    for (Header header : answer.getHeaders()) {
      String name = header.getName();
      if (name.equalsIgnoreCase("Content-Length")) {
        lengths++;
      } else if (name.equalsIgnoreCase("Connection")
          ? !"keep-alive".equalsIgnoreCase(header.getValue())
          : (name.equalsIgnoreCase("Keep-Alive")
              || name.equalsIgnoreCase("Proxy-Connection")
              || name.equalsIgnoreCase("Transfer-Encoding"))) {
        return false;
      }
    }
    return lengths == 1
        && answer.getCode() != 204
        && HttpVersion.HTTP_1_1.equals(answer.getVersion());
  }
}
