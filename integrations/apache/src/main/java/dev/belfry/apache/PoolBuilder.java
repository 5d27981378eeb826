package dev.belfry.apache;

import org.apache.hc.client5.http.DnsResolver;
import org.apache.hc.client5.http.SchemePortResolver;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.io.DefaultHttpClientConnectionOperator;
import org.apache.hc.client5.http.impl.io.DefaultHttpResponseParserFactory;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.io.HttpClientConnectionOperator;
import org.apache.hc.client5.http.ssl.TlsSocketStrategy;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.config.RegistryBuilder;
import org.apache.hc.core5.http.io.HttpMessageParser;
import org.apache.hc.core5.http.io.SocketConfig;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;

/** Apache's pool with Belfry's defaults, and with sockets that can be checked with no wait. */
final class PoolBuilder extends PoolingHttpClientConnectionManagerBuilder {
  private static final int CONNECTIONS = 1024;
  private static final int LONGEST_HEADER = 256 << 10;
  private static final int MOST_HEADERS = 1000;

  PoolBuilder() {
    Http1Config limits =
        Http1Config.custom()
            .setMaxLineLength(LONGEST_HEADER)
            .setMaxHeaderCount(MOST_HEADERS)
            .build();
    useSystemProperties();
    setMaxConnTotal(CONNECTIONS);
    setMaxConnPerRoute(CONNECTIONS);
    setConnectionFactory(
        ManagedHttpClientConnectionFactory.builder()
            .http1Config(limits)
            .responseParserFactory(
                new DefaultHttpResponseParserFactory(limits) {
                  @Override
                  public HttpMessageParser<ClassicHttpResponse> create() {
                    return Answer.parser(limits);
                  }
                })
            .build());
    // The call's deadline ends any wait. A socket with a timeout would poll before each read.
    setDefaultSocketConfig(SocketConfig.custom().setSoTimeout(Timeout.DISABLED).build());
    setDefaultConnectionConfig(
        ConnectionConfig.custom()
            .setConnectTimeout(Timeout.DISABLED)
            .setValidateAfterInactivity(TimeValue.NEG_ONE_MILLISECOND) // Each attempt checks.
            .build());
  }

  @Override
  protected HttpClientConnectionOperator createConnectionOperator(
      SchemePortResolver ports, DnsResolver names, TlsSocketStrategy tls) {
    return new DefaultHttpClientConnectionOperator(
        Dialling::newSocket,
        ports,
        names,
        RegistryBuilder.<TlsSocketStrategy>create().register("https", tls).build());
  }
}
