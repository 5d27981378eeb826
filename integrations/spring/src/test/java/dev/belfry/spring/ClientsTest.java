package dev.belfry.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Path;
import dev.belfry.annotations.http.Post;
import dev.belfry.apache.ApacheTransport;
import dev.belfry.http.HttpException;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Generated clients as beans, against a server on loopback. */
@ExtendWith(OutputCaptureExtension.class)
class ClientsTest {
  record Price(int netCents) {}

  @HttpResource
  interface PriceList extends AutoCloseable {
    @Get("/prices/{item}")
    Price price(@Path String item);

    @Override
    @Post("/close")
    void close();
  }

  @HttpResource("https://rates.test")
  interface FXRates {
    @Get("/today")
    String today();
  }

  record Till(PriceList prices) {}

  private static final String OWN = "belfry.http.clients.price-list.";

  private final List<com.sun.net.httpserver.Headers> requests = new CopyOnWriteArrayList<>();
  private final Deque<Integer> statuses = new ConcurrentLinkedDeque<>();
  private HttpServer server;

  private String serve(HttpServer unbound) throws IOException {
    server = unbound;
    server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(exchange.getRequestHeaders());
          byte[] body = "{\"net_cents\":5}".getBytes(UTF_8);
          exchange.getResponseHeaders().add("Cache-Control", "max-age=600");
          exchange.sendResponseHeaders(
              Objects.requireNonNullElse(statuses.poll(), 200), body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    return "://127.0.0.1:" + server.getAddress().getPort();
  }

  @AfterEach
  void stop() {
    if (server != null) {
      server.stop(0);
    }
  }

  private static ApplicationContextRunner till() {
    return Apps.with(Till.class)
        .withPropertyValues("spring.jackson.property-naming-strategy=SNAKE_CASE");
  }

  @Test
  void ownSettingsGoOverTheDefaultsAndBootsMapperReads(CapturedOutput output) throws IOException {
    statuses.add(503);
    till()
        .withPropertyValues(
            OWN + "base-url=http" + serve(HttpServer.create()),
            OWN + "headers.x-team=till",
            OWN + "retry.retries=1",
            OWN + "cache.size=1MB",
            "belfry.http.defaults.headers.X-Team=all",
            "belfry.http.defaults.headers.X-Shop=north",
            "belfry.http.defaults.token=abc",
            "belfry.http.defaults.retry.first-delay=1ms",
            "belfry.http.clients.price-lsit.timeout=1s",
            "management.tracing.sampling.probability=1")
        .withBean(
            ResourceCustomizer.class,
            () -> (client, resource) -> resource.header("X-Client", client))
        .run(
            context -> {
              PriceList prices = context.getBean(Till.class).prices;

              assertThat(List.of(prices.price("tea"), prices.price("tea")))
                  .containsOnly(new Price(5));
              assertThat(
                      context
                          .getBean(MeterRegistry.class)
                          .get("http.client.requests")
                          .tags("uri", "/prices/{item}", "status", "200")
                          .timer()
                          .count())
                  .isOne();
            });

    assertThat(requests).as("a retry, and neither the cached call nor a close").hasSize(2);
    assertThat(Stream.of("X-Team", "X-Shop", "Authorization", "X-Client").map(requests.get(1)::get))
        .containsExactly(
            List.of("till"), List.of("north"), List.of("Bearer abc"), List.of("price-list"));
    assertThat(requests.get(1)).containsKey("traceparent");
    assertThat(output).contains("price-lsit is for no client", "fx-rates");
  }

  @Test
  void clientThatIsUsedWithNoBaseUrlFailsTheStartAndOthersDoNot() {
    till()
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasStackTraceContaining("Set belfry.http.clients.price-list.base-url"));
    Apps.with().run(context -> assertThat(context.getBean(FXRates.class)).isNotNull());
  }

  @Test
  void ownAuthorizationKeepsTheDefaultTokenAway() throws IOException {
    till()
        .withPropertyValues(
            OWN + "base-url=http" + serve(HttpServer.create()),
            OWN + "headers.authorization=Basic x",
            "belfry.http.defaults.token=abc")
        .run(context -> context.getBean(PriceList.class).price("tea"));

    assertThat(requests.get(0).get("Authorization")).containsExactly("Basic x");
  }

  @Test
  void environmentVariableSetsAClient() throws IOException {
    Map<String, Object> variables =
        Map.of("BELFRY_HTTP_CLIENTS_PRICELIST_BASEURL", "http" + serve(HttpServer.create()));
    till()
        .withInitializer(
            context ->
                context
                    .getEnvironment()
                    .getPropertySources()
                    .addFirst(
                        new SystemEnvironmentPropertySource("test-systemEnvironment", variables)))
        .run(
            context ->
                assertThat(context.getBean(PriceList.class).price("tea")).isEqualTo(new Price(5)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"apache", "okhttp", "jdk"})
  void sslBundleIsUsedOnEachTransport(String transport, @TempDir java.nio.file.Path folder)
      throws IOException {
    HeldCertificate certificate =
        new HeldCertificate.Builder().addSubjectAlternativeName("127.0.0.1").build();
    HttpsServer secure = HttpsServer.create();
    secure.setHttpsConfigurator(
        new HttpsConfigurator(
            new HandshakeCertificates.Builder().heldCertificate(certificate).build().sslContext()));
    ApplicationContextRunner app =
        till()
            .withPropertyValues(
                OWN + "base-url=https" + serve(secure),
                OWN + "transport=" + transport,
                "belfry.http.defaults.ssl-bundle=own",
                "spring.ssl.bundle.pem.own.truststore.certificate=file:"
                    + Files.writeString(folder.resolve("own.pem"), certificate.certificatePem()));

    app.run(
        context ->
            assertThat(context.getBean(PriceList.class).price("tea")).isEqualTo(new Price(5)));
    app.withPropertyValues(OWN + "ssl-bundle=")
        .run(
            context ->
                assertThatThrownBy(() -> context.getBean(PriceList.class).price("tea"))
                    .isInstanceOf(HttpException.class));
  }

  @Test
  void transportThatIsAbsentIsRefusedByName() {
    till()
        .withClassLoader(new FilteredClassLoader(ApacheTransport.class))
        .withPropertyValues(OWN + "base-url=http://prices.test", OWN + "transport=apache")
        .run(
            context ->
                assertThat(context).getFailure().hasStackTraceContaining("needs belfry-apache"));
  }
}
