package dev.belfry.transports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.belfry.fixtures.Jvm;
import dev.belfry.fixtures.Ports;
import dev.belfry.http.Content;
import dev.belfry.http.HttpException;
import dev.belfry.http.Resource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Authenticator;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a transport takes from the JVM, which is why each test has one of its own. */
@Tag("slow")
class JvmSettingsTest extends WithTransport {
  @TempDir Path folder;

  /** Names resolve by a file alone, so that no query leaves the machine. */
  private List<String> run(List<String> properties, String login, String... urls) throws Exception {
    Path hosts =
        Files.writeString(folder.resolve("hosts"), "127.0.0.1 my_service.test localhost\n");
    List<String> options = new ArrayList<>(properties);
    options.addAll(List.of("-XX:TieredStopAtLevel=1", "-Djdk.net.hosts.file=" + hosts));
    List<String> args = new ArrayList<>(List.of(login));
    args.addAll(List.of(urls));
    return Jvm.run(options, Caller.class, args.toArray(String[]::new))
        .lines()
        .filter(line -> line.startsWith("> "))
        .map(line -> line.substring(2))
        .toList();
  }

  static final class Caller {
    public static void main(String[] args) {
      if (Integer.getInteger("socks") != null) {
        ProxySelector.setDefault(socks(Integer.getInteger("socks")));
      }
      if (!args[0].isEmpty()) {
        Authenticator.setDefault(login(args[0]));
      }
      try (Resource api = Resource.builder().transport(Wire.underTest().create()).build()) {
        for (String url : List.of(args).subList(1, args.length)) {
          try {
            Content body =
                url.endsWith("/stream")
                    ? Content.of(new ByteArrayInputStream(new byte[1]), 1)
                    : Content.of("x");
            System.out.println(
                "> "
                    + api.post(url).header("Authorization", "Bearer t").body(body).send().status());
          } catch (HttpException e) {
            System.out.println("> " + e.getMessage());
          }
        }
      }
    }
  }

  private static ProxySelector socks(int port) {
    return new ProxySelector() {
      @Override
      public List<Proxy> select(URI uri) {
        return List.of(
            new Proxy(
                Proxy.Type.SOCKS, new InetSocketAddress(InetAddress.getLoopbackAddress(), port)));
      }

      @Override
      public void connectFailed(URI uri, SocketAddress address, IOException failure) {}
    };
  }

  static Authenticator login(String password) {
    return new Authenticator() {
      @Override
      protected PasswordAuthentication getPasswordAuthentication() {
        return getRequestorType() == RequestorType.PROXY
            ? new PasswordAuthentication("ann", password.toCharArray())
            : null;
      }
    };
  }

  private List<String> through(LoginProxy proxy) throws Exception {
    KeyStore trusted = KeyStore.getInstance("PKCS12");
    trusted.load(null, null);
    trusted.setCertificateEntry("test", Tls.CERTIFICATE.certificate());
    List<String> properties = new ArrayList<>(asStore("trustStore", trusted));
    properties.addAll(
        List.of(
            "-Dhttp.nonProxyHosts=",
            "-Dhttp.proxyHost=127.0.0.1",
            "-Dhttp.proxyPort=" + proxy.port(),
            "-Dhttps.proxyHost=127.0.0.1",
            "-Dhttps.proxyPort=" + proxy.port()));
    return properties;
  }

  private List<String> asStore(String property, KeyStore content) throws Exception {
    Path store = folder.resolve(property + ".p12");
    try (OutputStream out = Files.newOutputStream(store)) {
      content.store(out, "changeit".toCharArray());
    }
    return List.of(
        "-Djavax.net.ssl." + property + "=" + store,
        "-Djavax.net.ssl." + property + "Password=changeit");
  }

  @Test
  void proxyLoginAndTrustStoreWorkAndTheTokenStillArrives() throws Exception {
    LoginProxy proxy = closing(new LoginProxy());
    MockWebServer secure = start(Tls.server());
    reply(200, "", "Connection: close");
    IntStream.range(0, 2).forEach(n -> secure.enqueue(response(201, "")));
    List<String> properties = through(proxy);
    properties.add("-Djdk.http.auth.tunneling.disabledSchemes=");

    assertThat(
            run(
                properties,
                "secret",
                Tls.url(secure) + "/b",
                Tls.url(secure) + "/c",
                url(server) + "/a"))
        .containsExactly("201", "201", "200");

    assertThat(proxy.passed)
        .containsExactly("CONNECT 127.0.0.1:" + secure.getPort(), "POST " + url(server) + "/a");
    for (RecordedRequest request : List.of(received(), received(secure), received(secure))) {
      assertThat(request.getHeaders().get("Authorization")).isEqualTo("Bearer t");
      assertThat(request.getHeaders().get("Proxy-Authorization")).isNull();
    }
  }

  @Test
  void streamLogsInToTheProxyAhead() throws Exception {
    reply(200, "");

    assertThat(run(through(closing(new LoginProxy())), "secret", url(server) + "/stream"))
        .containsExactly("200");
  }

  @Test
  void socksProxyOfASelectorIsNotBypassed() throws Exception {
    assumeTrue(!wire.isJdk(), "The JDK's client has no SOCKS.");
    reply(200, "");

    assertThat(run(List.of("-Dsocks=" + Ports.reserve()), "", url(server)))
        .singleElement()
        .asString()
        .contains("refused");
    assertThat(server.getRequestCount()).isZero();
  }

  @Test
  void keyStoreIsShownToAServerThatAsks() throws Exception {
    MockWebServer secure = Tls.server();
    secure.requireClientAuth();
    start(secure).enqueue(response(200, ""));
    KeyStore keys = KeyStore.getInstance("PKCS12");
    keys.load(null, null);
    keys.setKeyEntry(
        "test",
        Tls.CERTIFICATE.keyPair().getPrivate(),
        "changeit".toCharArray(),
        new Certificate[] {Tls.CERTIFICATE.certificate()});
    List<String> properties = new ArrayList<>(asStore("keyStore", keys));
    properties.addAll(asStore("trustStore", keys));

    assertThat(run(properties, "", Tls.url(secure))).containsExactly("200");
  }

  @Test
  void proxyThatRefusesTheLoginIsNamedAsTheCause() throws Exception {
    List<String> outcomes =
        run(
            through(closing(new LoginProxy())),
            "wrong",
            url(server),
            "https://127.0.0.1:" + server.getPort());

    assertThat(outcomes.get(0)).isEqualTo("407");
    assertThat(outcomes.get(1)).contains("proxy").containsAnyOf("407", "authenticate");
    assertThat(server.getRequestCount()).isZero();
  }

  @Test
  void unknownHostAndHostWithAnUnderscoreAreToldApart() throws Exception {
    reply(200, "");

    List<String> outcomes =
        run(List.of(), "", "http://nowhere.test/", "http://my_service.test:" + server.getPort());

    assertThat(outcomes.get(0)).contains("UnknownHostException", "nowhere.test");
    assertThat(outcomes.get(1)).contains(wire.isJdk() ? "ApacheTransport" : "200");
  }
}
