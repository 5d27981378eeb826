package dev.belfry.apache;

import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import dev.belfry.http.Url;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.NoHttpResponseException;
import org.apache.hc.core5.http.io.SocketConfig;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;

/**
 * The fast transport, on Apache HttpClient's minimal blocking client. It speaks HTTP/1.1 and uses
 * no proxy. A blocking call runs wholly on its caller's thread; an asynchronous one holds one of
 * the resource's threads.
 *
 * <pre>{@code
 * Resource.builder().transport(ApacheTransport.create())
 * }</pre>
 */
public final class ApacheTransport implements Transport {
  private static final int CONNECTIONS = 1024;

  private final CloseableHttpClient client;

  private ApacheTransport(CloseableHttpClient client) {
    this.client = client;
  }

  /** Makes a transport with up to 1,024 connections. */
  public static ApacheTransport create() {
    return create(pool -> {});
  }

  /** Makes a transport whose connections have other settings, such as a TLS strategy or a limit. */
  public static ApacheTransport create(
      Consumer<PoolingHttpClientConnectionManagerBuilder> settings) {
    // The call's deadline ends any wait. A socket with a timeout of its own would poll before each
    // read.
    PoolingHttpClientConnectionManagerBuilder pool =
        PoolingHttpClientConnectionManagerBuilder.create()
            .setMaxConnTotal(CONNECTIONS)
            .setMaxConnPerRoute(CONNECTIONS)
            .setDefaultSocketConfig(SocketConfig.custom().setSoTimeout(Timeout.DISABLED).build())
            .setDefaultConnectionConfig(
                ConnectionConfig.custom()
                    .setConnectTimeout(Timeout.DISABLED)
                    .setValidateAfterInactivity(TimeValue.ofSeconds(1))
                    .build());
    settings.accept(pool);
    return new ApacheTransport(HttpClients.createMinimal(pool.build()));
  }

  @Override
  public Response<Content> send(Request request, Exchange exchange) throws IOException {
    try {
      return sendOnce(request, exchange);
    } catch (NoHttpResponseException closed) {
      // The server may just have closed an idle connection. The JDK's client, too, tries these
      // again.
      if (request.method().equals("GET") || request.method().equals("HEAD")) {
        return sendOnce(request, exchange);
      }
      throw closed;
    }
  }

  private Response<Content> sendOnce(Request request, Exchange exchange) throws IOException {
    Url url = request.url();
    HttpUriRequestBase converted = new Converted(request);
    for (Map.Entry<String, String> line : request.headers().lines()) {
      converted.addHeader(line.getKey(), line.getValue());
    }
    if (request.body().length() != 0) {
      converted.setEntity(new ContentEntity(request.body()));
    }
    exchange.onAbort(converted::cancel);
    String host =
        url.host().startsWith("[") ? url.host().substring(1, url.host().length() - 1) : url.host();
    HttpHost target =
        new HttpHost(url.scheme(), host, url.port() == url.defaultPort() ? -1 : url.port());
    ClassicHttpResponse response = client.executeOpen(target, converted, null);

    List<Map.Entry<String, String>> lines = new ArrayList<>();
    for (Header header : response.getHeaders()) {
      lines.add(Map.entry(header.getName(), Objects.requireNonNullElse(header.getValue(), "")));
    }
    return Response.of(
        request, response.getCode(), Headers.received(lines), body(response, converted));
  }

  private static Content body(ClassicHttpResponse response, HttpUriRequestBase request)
      throws IOException {
    HttpEntity entity = response.getEntity();
    if (entity == null) {
      response.close();
      return Content.empty();
    }
    return Content.of(
        new AbortingStream(entity.getContent(), request::cancel), entity.getContentLength());
  }

  @Override
  public void close() {
    client.close(CloseMode.IMMEDIATE);
  }

  /** A request whose target goes out exactly as it is encoded. */
  private static final class Converted extends HttpUriRequestBase {
    private static final long serialVersionUID = 1L;
    private static final URI ROOT = URI.create("/");

    Converted(Request request) {
      super(request.method(), ROOT);
      Url url = request.url();
      setPath(
          (url.path().isEmpty() ? "/" : url.path())
              + (url.query().isEmpty() ? "" : "?" + url.query()));
    }
  }
}
