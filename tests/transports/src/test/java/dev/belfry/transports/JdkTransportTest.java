package dev.belfry.transports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.belfry.http.ConnectionException;
import dev.belfry.http.JdkTransport;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Authenticator;
import java.net.CookieManager;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import mockwebserver3.MockWebServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only the default transport has to get right. */
class JdkTransportTest {
  private final MockWebServer server = new MockWebServer();
  private final MockWebServer secure = Tls.server();
  private final List<AutoCloseable> open = new ArrayList<>(List.of(server, secure));

  @org.junit.jupiter.api.BeforeEach
  void start() throws IOException {
    server.start(InetAddress.getLoopbackAddress(), 0);
    secure.start(InetAddress.getLoopbackAddress(), 0);
  }

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable each : open) {
      each.close();
    }
  }

  private Resource api(java.util.function.Consumer<HttpClient.Builder> settings) {
    Resource api =
        Resource.builder()
            .baseUrl(WithTransport.url(server))
            .token("t")
            .transport(JdkTransport.create(settings))
            .build();
    open.add(0, api);
    return api;
  }

  private Resource throughAProxy(Authenticator authenticator) throws IOException {
    LoginProxy proxy = new LoginProxy();
    open.add(proxy);
    return api(
        client ->
            client
                .proxy(
                    ProxySelector.of(
                        new InetSocketAddress(InetAddress.getLoopbackAddress(), proxy.port())))
                .authenticator(authenticator));
  }

  @Test
  void http2IsAChoice() {
    secure.enqueue(WithTransport.response(200, "ok"));
    api(client -> client.sslContext(Tls.BOTH_SIDES.sslContext()).version(HttpClient.Version.HTTP_2))
        .get(Tls.url(secure))
        .send();
    assertThat(WithTransport.received(secure).getVersion()).isEqualTo("HTTP/2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void authenticatorForAProxyLeavesTheTokenAndTheServersOwn401Alone(boolean streamed)
      throws IOException {
    server.enqueue(WithTransport.response(401, "expired", "Connection: close"));
    Object body = streamed ? new ByteArrayInputStream(new byte[1]) : "x";

    Response<String> response =
        throughAProxy(JvmSettingsTest.login("secret")).post("/").body(body).sendAsync().join();

    assertThat(response.body()).isEqualTo("expired");
    assertThat(WithTransport.received(server).getHeaders().get("Authorization"))
        .isEqualTo("Bearer t");
  }

  @Test
  void loginForATunnelThatTheJdkBarsIsRefusedWithTheRemedy() throws IOException {
    assertThatExceptionOfType(ConnectionException.class)
        .isThrownBy(throughAProxy(JvmSettingsTest.login("secret")).get(Tls.url(secure))::send)
        .withMessageContainingAll(
            "407", "-Djdk.http.auth.tunneling.disabledSchemes=", "ApacheTransport");
  }

  @Test
  void authenticatorStillAnswersAServerForACallWithNoCredentials() {
    server.enqueue(WithTransport.response(401, "", "WWW-Authenticate: Basic realm=\"shop\""));
    IntStream.range(0, 2).forEach(n -> server.enqueue(WithTransport.response(200, "in")));
    Resource api =
        api(
            client ->
                client.authenticator(
                    new Authenticator() {
                      @Override
                      protected PasswordAuthentication getPasswordAuthentication() {
                        return getRequestingPrompt().equals("shop")
                            ? new PasswordAuthentication("ann", "secret".toCharArray())
                            : null;
                      }
                    }));

    for (int call = 0; call < 2; call++) {
      assertThat(
              api.get("/")
                  .options(dev.belfry.http.CallOptions.none().anonymous())
                  .fetch(String.class))
          .isEqualTo("in");
    }

    assertThat(
            IntStream.range(0, 3)
                .mapToObj(n -> WithTransport.received(server).getHeaders().get("Authorization")))
        .containsExactly(null, LoginProxy.LOGIN, LoginProxy.LOGIN);
  }

  @Test
  void noCodeOfTheUsersRunsOnTheSelector() throws Exception {
    Map<String, Set<String>> threads = new ConcurrentHashMap<>();
    java.util.function.Consumer<String> note =
        what ->
            threads
                .computeIfAbsent(what, key -> ConcurrentHashMap.newKeySet())
                .add(Thread.currentThread().getName());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(
        null,
        new TrustManager[] {
          new X509TrustManager() {
            @Override
            public void checkServerTrusted(X509Certificate[] chain, String type)
                throws CertificateException {
              note.accept("trust");
              Tls.BOTH_SIDES.trustManager().checkServerTrusted(chain, type);
            }

            @Override
            public void checkClientTrusted(X509Certificate[] chain, String type)
                throws CertificateException {
              throw new CertificateException("Only servers are trusted.");
            }

            @Override
            public X509Certificate[] getAcceptedIssuers() {
              return new X509Certificate[0];
            }
          }
        },
        null);
    CookieManager jar =
        new CookieManager() {
          @Override
          public void put(URI uri, Map<String, List<String>> headers) {
            note.accept("cookies");
          }
        };
    InputStream upload =
        new ByteArrayInputStream(new byte[1 << 20]) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            note.accept("upload");
            return super.read(into, offset, length);
          }
        };
    IntStream.range(0, 4).forEach(n -> secure.enqueue(WithTransport.response(200, "ok")));
    Resource api = api(client -> client.sslContext(tls));

    api.get(Tls.url(secure)).send();
    api.put(Tls.url(secure)).body(upload).send();
    api.get(Tls.url(secure)).sendAsync().thenRun(() -> note.accept("callback")).join();
    api(client -> client.sslContext(tls).cookieHandler(jar)).get(Tls.url(secure)).send();

    assertThat(threads).containsOnlyKeys("trust", "upload", "callback", "cookies");
    assertThat(threads.values())
        .allSatisfy(names -> assertThat(names).noneMatch(name -> name.contains("Selector")));
  }
}
