package dev.belfry.http;

import dev.belfry.http.jdk.JdkSender;
import dev.belfry.support.Require;
import java.io.IOException;
import java.net.http.HttpClient;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * The transport on the JDK's own {@code HttpClient}. It speaks HTTP/1.1, and an asynchronous call
 * holds no thread. A modular application must require {@code java.net.http}.
 *
 * <pre>{@code
 * Resource.builder().transport(JdkTransport.create(client -> client.sslContext(trusted)));
 * }</pre>
 */
public final class JdkTransport implements Transport {
  private final JdkSender sender;

  private JdkTransport(Consumer<HttpClient.Builder> settings) {
    sender = new JdkSender(settings);
  }

  /** Makes a transport with the JVM's proxy and TLS settings. */
  public static JdkTransport create() {
    return new JdkTransport(builder -> {});
  }

  /**
   * Makes a transport whose client has other settings, such as an {@code SSLContext}, a proxy, an
   * authenticator or a connect timeout. Its redirect policy and its executor are Belfry's to set.
   *
   * <p>{@code version(HTTP_2)} chooses HTTP/2 over TLS. The JDK's then fails calls when a server
   * retires a connection or has no stream free, which {@code OkHttpTransport} does not.
   */
  public static JdkTransport create(Consumer<HttpClient.Builder> settings) {
    return new JdkTransport(Require.present(settings, "settings"));
  }

  @Override
  public Response<Content> send(Request request, Exchange exchange) throws IOException {
    return sender.send(request, exchange);
  }

  @Override
  public CompletableFuture<Response<Content>> sendAsync(Request request, Exchange exchange) {
    return sender.sendAsync(request, exchange);
  }

  @Override
  public void close() {
    sender.close();
  }
}
