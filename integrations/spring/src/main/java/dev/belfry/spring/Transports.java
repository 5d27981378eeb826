package dev.belfry.spring;

import dev.belfry.apache.ApacheTransport;
import dev.belfry.http.JdkTransport;
import dev.belfry.http.Transport;
import dev.belfry.okhttp.OkHttpTransport;
import dev.belfry.spring.HttpProperties.TransportKind;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.X509TrustManager;
import okhttp3.ConnectionSpec;
import okhttp3.OkHttpClient;
import org.apache.hc.client5.http.ssl.ClientTlsStrategyBuilder;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.ssl.SslOptions;
import org.springframework.util.ClassUtils;

/**
 * Makes the transports. Each library is named only in a class of its own, since it may be absent.
 */
final class Transports {
  private final ClassLoader loader;
  private final Supplier<SslBundles> bundles;

  Transports(ClassLoader loader, Supplier<SslBundles> bundles) {
    this.loader = loader;
    this.bundles = bundles;
  }

  Transport make(@Nullable TransportKind asked, @Nullable String bundle) {
    TransportKind kind =
        asked != null
            ? asked
            : Stream.of(TransportKind.values()).filter(this::isPresent).findFirst().orElseThrow();
    if (!isPresent(kind)) {
      throw new IllegalArgumentException(
          "Its transport needs belfry-"
              + kind.name().toLowerCase(Locale.ROOT)
              + " on the class path.");
    }
    SslBundle ssl = bundle == null ? null : bundles.get().getBundle(bundle);
    return switch (kind) {
      case APACHE -> Apache.make(ssl);
      case OKHTTP -> OkHttp.make(ssl);
      case JDK ->
          ssl == null
              ? JdkTransport.create()
              : JdkTransport.create(
                  client ->
                      client
                          .sslContext(ssl.createSslContext())
                          .sslParameters(
                              new SSLParameters(
                                  ssl.getOptions().getCiphers(),
                                  ssl.getOptions().getEnabledProtocols())));
    };
  }

  private boolean isPresent(TransportKind kind) {
    return switch (kind) {
      case APACHE -> ClassUtils.isPresent("dev.belfry.apache.ApacheTransport", loader);
      case OKHTTP -> ClassUtils.isPresent("dev.belfry.okhttp.OkHttpTransport", loader);
      case JDK -> true;
    };
  }

  private static final class Apache {
    static Transport make(@Nullable SslBundle ssl) {
      if (ssl == null) {
        return ApacheTransport.create();
      }
      SslOptions options = ssl.getOptions();
      return ApacheTransport.create(
          pool ->
              pool.setTlsSocketStrategy(
                  ClientTlsStrategyBuilder.create()
                      .setSslContext(ssl.createSslContext())
                      .setTlsVersions(options.getEnabledProtocols())
                      .setCiphers(options.getCiphers())
                      .buildClassic()));
    }
  }

  private static final class OkHttp {
    static Transport make(@Nullable SslBundle ssl) {
      if (ssl == null) {
        return OkHttpTransport.create();
      }
      ConnectionSpec.Builder tls = new ConnectionSpec.Builder(ConnectionSpec.MODERN_TLS);
      Optional.ofNullable(ssl.getOptions().getEnabledProtocols()).ifPresent(tls::tlsVersions);
      Optional.ofNullable(ssl.getOptions().getCiphers()).ifPresent(tls::cipherSuites);
      return OkHttpTransport.create(
          new OkHttpClient.Builder()
              .sslSocketFactory(
                  ssl.createSslContext().getSocketFactory(),
                  (X509TrustManager) ssl.getManagers().getTrustManagers()[0])
              .connectionSpecs(List.of(tls.build(), ConnectionSpec.CLEARTEXT))
              .build());
    }
  }
}
