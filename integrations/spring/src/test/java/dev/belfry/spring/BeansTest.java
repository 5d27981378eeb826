package dev.belfry.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.net.httpserver.HttpServer;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.events.Bus;
import dev.belfry.fixtures.Waiting;
import dev.belfry.http.Token;
import dev.belfry.http.interceptors.ConcurrencyLimit;
import dev.belfry.outbox.Outbox;
import dev.belfry.spring.Apps.Heard;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.aspectj.lang.JoinPoint;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.security.oauth2.client.endpoint.OAuth2ClientCredentialsGrantRequest;
import org.springframework.security.oauth2.client.endpoint.RestClientClientCredentialsTokenResponseClient;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.client.RestClient;

/** Clients and emitters among Spring's other features, against a server on loopback. */
@ExtendWith(OutputCaptureExtension.class)
class BeansTest {
  @HttpResource
  interface Shop {
    @Get("/who")
    String who();

    @Get("/who")
    CompletableFuture<String> whoLater();

    @Get("/who")
    Optional<String> find();

    @Cacheable("names")
    @Retryable(delay = 1)
    @Get("/who")
    String remembered();
  }

  @HttpResource
  interface SignIn {
    @Get("/who")
    String token();
  }

  interface Billing {
    @HttpResource
    interface Api {
      @Get("/who")
      String who();
    }
  }

  interface Crm {
    @HttpResource
    interface Api {
      @Get("/who")
      String who();
    }
  }

  interface Mail {
    @HttpResource(name = "mail-api")
    interface Api {
      @Get("/who")
      String who();
    }
  }

  private final List<com.sun.net.httpserver.Headers> requests = new CopyOnWriteArrayList<>();
  private final Deque<Integer> statuses = new ConcurrentLinkedDeque<>();
  private final AtomicInteger tokens = new AtomicInteger();
  private HttpServer server;
  private String url;

  @BeforeEach
  void serve() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          boolean signIn = path.equals("/oauth");
          String body = path + " " + exchange.getRequestHeaders().getFirst("Authorization");
          if (signIn) {
            body =
                "{\"access_token\":\"t"
                    + tokens.incrementAndGet()
                    + "\",\"token_type\":\"Bearer\",\"expires_in\":3600}";
            exchange.getResponseHeaders().add("Content-Type", "application/json");
          } else {
            requests.add(exchange.getRequestHeaders());
            exchange.getResponseHeaders().add("Cache-Control", "private, max-age=600");
          }
          int status = signIn ? 200 : Objects.requireNonNullElse(statuses.poll(), 200);
          exchange.sendResponseHeaders(status, body.length());
          exchange.getResponseBody().write(body.getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    url = "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private ApplicationContextRunner app(Class<?>... beans) {
    return Apps.with(beans).withPropertyValues("belfry.http.defaults.base-url=" + url + "/v1");
  }

  @EnableCaching
  @EnableResilientMethods
  @Aspect
  static class Advised {
    @Autowired Heard heard;

    @Before("execution(public * dev.belfry.spring.OrderEvents*.*(..))")
    void note(JoinPoint call) {
      heard.add("before " + call.getSignature().getName());
    }
  }

  @Test
  void clientsAndSchemasTakeSpringsAdviceAndEmittersStayWhole() {
    statuses.add(500);
    app(Advised.class, ConcurrentMapCacheManager.class)
        .run(
            context -> {
              context.getBean(Shop.class).remembered();
              context.getBean(BeansTest_ShopClient.class).remembered();
              assertThat(requests).as("one that failed and its retry").hasSize(2);

              Heard heard = context.getBean(Heard.class);
              context
                  .getBean(OrderEventsEmitter.class)
                  .on("order.placed", event -> heard.add("heard"));
              context.getBean(OrderEvents.class).placed(1);
              assertThat(heard).containsExactly("before placed", "heard");
            });
  }

  static class Beside {
    @Bean
    @Primary
    SignIn loud(SignIn real) {
      return () -> real.token().toUpperCase(Locale.ROOT);
    }

    @Bean(defaultCandidate = false)
    Shop backup(ClientFactory clients) {
      return clients.create(Shop.class, "backup");
    }
  }

  record Both(Shop usual, @Qualifier("backup") Shop backup) {}

  @Test
  void generatedClientStaysBesideADecoratorOrOneForAnotherUrl(CapturedOutput output) {
    app(Beside.class, Both.class)
        .withPropertyValues(
            "belfry.http.clients.backup.base-url=" + url + "/backup",
            "belfry.http.clients.mail-api.token=mail")
        .run(
            context -> {
              assertThat(context.getBean(SignIn.class).token()).isEqualTo("/V1/WHO NULL");
              assertThat(context.getBean(Both.class).usual.who()).isEqualTo("/v1/who null");
              assertThat(context.getBean(Both.class).backup.who()).isEqualTo("/backup/who null");
              assertThat(context.getBean(Mail.Api.class).who()).isEqualTo("/v1/who Bearer mail");
            });

    assertThat(output)
        .contains(
            "The clients "
                + Billing.Api.class.getName()
                + " and "
                + Crm.Api.class.getName()
                + " all read")
        .doesNotContain(
            "is for no client", "clients.backup.base-url is no", "mail-api.token is no");
  }

  record UsesSignIn(SignIn signIn) {}

  static class SigningIn {
    @Bean
    ResourceCustomizer signIn(SignIn signIn) {
      return (client, resource) -> {
        if (client.equals("sign-in")) {
          resource.token("secret");
        } else {
          resource.tokenSource(() -> Token.of(signIn.token().replaceAll(".* ", "after-")));
        }
      };
    }
  }

  @Test
  void customiserCanUseAClientWhichItAlsoCustomises() {
    app(UsesSignIn.class, SigningIn.class)
        .run(
            context ->
                assertThat(context.getBean(Shop.class).who())
                    .isEqualTo("/v1/who Bearer after-secret"));
  }

  @Test
  void relayedTokenIsInEachRetryAndKeysTheCache() {
    ThreadLocal<String> user = new ThreadLocal<>();
    ResourceCustomizer relay =
        (client, resource) ->
            resource
                .use(
                    (request, chain) ->
                        chain.proceed(request.withHeader("Authorization", "Bearer " + user.get())))
                .use(ConcurrencyLimit.of(1));
    statuses.add(503);
    app()
        .withBean(ResourceCustomizer.class, () -> relay)
        .withPropertyValues(
            "belfry.http.defaults.cache.size=1MB",
            "belfry.http.defaults.retry.retries=1",
            "belfry.http.defaults.retry.first-delay=1ms")
        .run(
            context -> {
              Shop shop = context.getBean(Shop.class);
              user.set("ann");
              assertThat(List.of(shop.whoLater().join(), shop.who()))
                  .containsOnly("/v1/who Bearer ann");
              assertThat(requests).hasSize(2);
              user.set("bob");
              assertThat(shop.who()).endsWith("bob");
            });
  }

  static class OAuth2 {
    @Bean
    ResourceCustomizer clientCredentials(ClientRegistrationRepository registrations) {
      var tokens = new RestClientClientCredentialsTokenResponseClient();
      return (client, resource) -> {
        ClientRegistration registration = registrations.findByRegistrationId(client);
        if (registration != null) {
          var grant = new OAuth2ClientCredentialsGrantRequest(registration);
          resource.tokenSource(
              () -> {
                OAuth2AccessToken token = tokens.getTokenResponse(grant).getAccessToken();
                return Token.of(token.getTokenValue(), token.getExpiresAt());
              });
        }
      };
    }
  }

  @Test
  void clientCredentialsRecoverFromARevokedToken() {
    ClientRegistration shop =
        ClientRegistration.withRegistrationId("shop")
            .clientId("till")
            .clientSecret("secret")
            .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
            .tokenUri(url + "/oauth")
            .build();
    app(OAuth2.class)
        .withBean(
            ClientRegistrationRepository.class,
            () -> new InMemoryClientRegistrationRepository(shop))
        .run(
            context -> {
              Shop client = context.getBean(Shop.class);
              assertThat(List.of(client.who(), client.who())).containsOnly("/v1/who Bearer t1");
              statuses.add(401);
              assertThat(client.who()).isEqualTo("/v1/who Bearer t2");
            });
  }

  @Test
  void misspeltPropertiesAreWarnedOfAndVariablesGiveHeadersTheirDashes(CapturedOutput output) {
    Map<String, Object> variables =
        Map.of(
            "BELFRY_HTTP_DEFAULTS_HEADERS_X_API_KEY",
            "all",
            "BELFRY_HTTP_CLIENTS_SIGN_IN_HEADERS_X_OWN_KEY",
            "own",
            "BELFRY_HTTP_CLIENTS_SIGN_IN_HEADERS_AUTHORIZATION",
            "Basic own",
            "BELFRY_HTTP_DEFAULTS_HEADERS_X_TEAM",
            "variable",
            "BELFRY_EVENTS_QUEUE_CAPACITY",
            "9",
            "BELFRY_EVENTS_QUEUE_SIZE",
            "9");
    app()
        .withInitializer(
            context ->
                context
                    .getEnvironment()
                    .getPropertySources()
                    .addLast(
                        new SystemEnvironmentPropertySource("test-systemEnvironment", variables)))
        .withPropertyValues(
            "belfry.http.defaults.token=default",
            "belfry.http.defaults.headers.X-Team=test",
            "belfry.outbox.schema=order",
            "belfry.http.clients.shop.timout=1s",
            "belfry.events.closeTimeout=9s",
            "belfry.outbox.max_deliveries=9",
            "belfry.http.defaults.headers[a.b]=dotted")
        .run(context -> context.getBean(SignIn.class).token());

    assertThat(Stream.of("Authorization", "X-Team").map(requests.get(0)::getFirst))
        .containsExactly("Basic own", "test");
    assertThat(requests.get(0).keySet())
        .contains("X-api-key", "X-own-key", "A.b")
        .doesNotContain("X.api.key");
    assertThat(
            output
                .getAll()
                .lines()
                .filter(line -> line.contains("is no property") || line.contains("for no client"))
                .filter(line -> !line.contains("belfry.version")))
        .hasSize(3)
        .anyMatch(line -> line.matches(".*belfry.outbox.schema is no .*'belfry.outbox.schemas'.*"))
        .anyMatch(line -> line.contains("'belfry.http.clients.shop.timeout'"))
        .anyMatch(line -> line.contains("BELFRY_EVENTS_QUEUE_SIZE"));
  }

  static class Stopped implements ObservationHandler<Observation.Context> {
    final List<Observation.Context> all = new CopyOnWriteArrayList<>();

    @Override
    public boolean supportsContext(Observation.Context context) {
      return true;
    }

    @Override
    public void onStop(Observation.Context context) {
      all.add(context);
    }
  }

  private static String describe(Observation.Context call) {
    return Stream.of("uri", "status", "outcome", "client.name")
            .map(tag -> call.getLowCardinalityKeyValue(tag).getValue())
            .collect(Collectors.joining(" "))
        + " "
        + call.getName()
        + " "
        + (call.getError() != null)
        + " "
        + call.getLowCardinalityKeyValue("exception").getValue().equals("none");
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 404, 500})
  void callIsObservedAsRestClientsIs(int status) {
    statuses.addAll(List.of(status, status, 404));
    app(Stopped.class)
        .withPropertyValues("management.observations.http.client.requests.name=outgoing")
        .run(
            context -> {
              RestClient peer =
                  context.getBean(RestClient.Builder.class).baseUrl(url + "/v1").build();
              Throwable theirs =
                  catchThrowable(() -> peer.get().uri("/who").retrieve().body(String.class));
              Throwable ours = catchThrowable(context.getBean(Shop.class)::who);
              context.getBean(Shop.class).find();

              List<Observation.Context> calls = context.getBean(Stopped.class).all;
              assertThat(ours == null).isEqualTo(theirs == null);
              assertThat(describe(calls.get(1)))
                  .isEqualTo(describe(calls.get(0)))
                  .contains("/v1/who", "outgoing");
              assertThat(calls.get(2).getError()).as("a 404 that is an answer").isNull();
            });
  }

  @Test
  void failedDeliveryFromTheOutboxIsAnErrorOfItsObservation() {
    app(Stopped.class)
        .withPropertyValues("belfry.outbox.schemas=order", "belfry.outbox.first-pause=1ms")
        .run(
            context -> {
              context.getBean(Bus.class).onError(failure -> {});
              context
                  .getBean(OrderEventsEmitter.class)
                  .on("order.placed", event -> Objects.checkIndex(1, event.attempt()));

              context
                  .getBean(TransactionTemplate.class)
                  .executeWithoutResult(status -> context.getBean(OrderEvents.class).placed(1));

              Waiting.until(() -> context.getBean(Outbox.class).backlog().size() == 0);
              assertThat(context.getBean(Stopped.class).all)
                  .filteredOn(each -> each.getName().equals("belfry.events.receive"))
                  .extracting(each -> each.getError() != null)
                  .containsExactly(true, false);
            });
  }
}
