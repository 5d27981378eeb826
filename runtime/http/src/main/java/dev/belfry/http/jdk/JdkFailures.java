package dev.belfry.http.jdk;

import dev.belfry.http.HttpException;
import dev.belfry.http.Request;
import dev.belfry.http.transports.Logins;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts into words the failures that the JDK's client leaves unexplained. */
final class JdkFailures {
  private static final String OTHERS =
      "ApacheTransport (belfry-apache) or OkHttpTransport (belfry-okhttp)";

  private JdkFailures() {}

  static HttpException hostName(Request request) {
    return new HttpException(
        request
            + " failed: the JDK's client does not accept this host name. For one with an underscore,"
            + " use "
            + OTHERS
            + ".");
  }

  /** Tells whether the client has refused a 204 because its headers announce a body. */
  static boolean isFramed204(Throwable failure) {
    return String.valueOf(failure.getMessage()).endsWith("header with 204 response");
  }

  /** Tells whether a connection ended before any byte of a response. */
  static boolean isDrop(Throwable failure) {
    return String.valueOf(failure.getMessage()).endsWith("header parser received no bytes");
  }

  static IOException explain(
      IOException failure, Request request, Supplier<@Nullable InetSocketAddress> proxyOf) {
    List<Throwable> chain =
        Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause).limit(9).toList();
    if (!(failure instanceof ConnectException)) {
      return request.body().length() != 0 && chain.stream().anyMatch(JdkFailures::isBrokenWrite)
          ? new IOException(
              "The server closed the connection during the upload. If it answered first, the JDK's"
                  + " client has lost that answer, which "
                  + OTHERS
                  + " would read.",
              failure)
          : isDrop(failure)
              ? new IOException(
                  "The server closed the connection with no response. If it speaks HTTP/1.0, which"
                      + " the JDK's client cannot see, use "
                      + OTHERS
                      + ".",
                  failure)
              : failure;
    }
    InetSocketAddress proxy = proxyOf.get();
    String host = proxy == null ? request.url().host() : "the proxy " + proxy.getHostString();
    int port = proxy == null ? request.url().port() : proxy.getPort();
    IOException explained =
        chain.stream().anyMatch(UnresolvedAddressException.class::isInstance)
            ? new UnknownHostException("Unknown host: " + host)
            : new ConnectException(
                chain.stream()
                        .map(Throwable::getMessage)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse("Connection refused, or no route")
                    + ": "
                    + host
                    + ":"
                    + port);
    explained.initCause(failure);
    return explained;
  }

  private static boolean isBrokenWrite(Throwable failure) {
    return String.valueOf(failure.getMessage()).matches("Broken pipe|Connection reset by peer");
  }

  /** A proxy has answered the request for a tunnel with 407. */
  static IOException tunnel(Request sent, @Nullable InetSocketAddress proxy) {
    // The property's default, in the JDK's net.properties, bars Basic.
    String barred = System.getProperty("jdk.http.auth.tunneling.disabledSchemes", "Basic");
    return new IOException(
        Logins.refusal(proxy, sent.headers().has(Logins.PROXY_HEADER))
            + (barred.matches("(?i).*basic.*")
                ? " For https, the JDK's client sends a Basic login only in a JVM that was started"
                    + " with -Djdk.http.auth.tunneling.disabledSchemes= (an empty value). Set that,"
                    + " or use "
                    + OTHERS
                    + "."
                : ""));
  }
}
