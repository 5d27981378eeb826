package dev.belfry.transports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Waiting;
import dev.belfry.http.Call;
import dev.belfry.http.CallOptions;
import dev.belfry.http.Content;
import dev.belfry.http.HttpStatusException;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Resource;
import dev.belfry.http.ResourceEvent;
import dev.belfry.http.ResourceEvent.RequestFailed;
import dev.belfry.http.ResourceEvent.RequestFinished;
import dev.belfry.http.ResourceEvent.SettingChanged;
import dev.belfry.http.Response;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mockwebserver3.RecordedRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ResourceTest extends WithTransport {
  @RegisterExtension final Log log = new Log();

  @Test
  void plainClientHasEveryMethodAndThrowsForNoStatus() {
    Resource api = resource();
    Map<String, Function<String, Call>> methods =
        Map.of(
            "GET",
            api::get,
            "POST",
            api::post,
            "PUT",
            api::put,
            "PATCH",
            api::patch,
            "DELETE",
            api::delete,
            "HEAD",
            api::head,
            "OPTIONS",
            api::options,
            "TRACE",
            api::trace,
            "PURGE",
            path -> api.call("PURGE", path));
    methods.forEach(
        (method, call) -> {
          reply(500, "");
          assertThat(call.apply("/").sendAsync().join().status()).isEqualTo(500);
          assertThat(received().getMethod()).isEqualTo(method);
        });
    reply(200, "{\"id\":1,\"name\":\"a\"}");
    assertThat(api.json("/user", Api.User.class).body()).isEqualTo(new Api.User(1, "a"));
  }

  @Test
  void paramsFillThePathAndTheRestIsQuery() {
    Resource api = resource(builder -> builder.query("tab", "default").query("lang", "en"));

    assertThat(
            sentBy(api.get("/users/:id/a:b").params(Map.of("id", "x/y", "tab", "all"))::send)
                .getTarget())
        .isEqualTo("/users/x%2Fy/a:b?tab=all&lang=en");
    assertThatIllegalArgumentException()
        .isThrownBy(api.get("/users/:id")::send)
        .withMessageContaining("'id' has no value");
    assertThatIllegalArgumentException().isThrownBy(() -> api.get("//other.invalid/a"));
    assertThatIllegalArgumentException()
        .isThrownBy(closing(Resource.builder().build()).get("/a")::send)
        .withMessageContaining("no base URL");
  }

  @Test
  void credentialsGiveWayToTheCall() {
    Resource api = resource(builder -> builder.basicAuth("änn", "pw"));

    assertThat(authorization(api.get("/")::send)).isEqualTo("Basic w6Rubjpwdw==");
    assertThat(authorization(api.get("/").header("Authorization", "Mine")::send)).isEqualTo("Mine");
    assertThat(authorization(() -> ApiClient.of(api).anonymous(null))).isNull();
  }

  private String authorization(Runnable call) {
    return sentBy(call).getHeaders().get("Authorization");
  }

  @Test
  void childFollowsItsParentExceptWhereItDiffers() {
    Resource parent = resource(builder -> builder.header("X-A", "parent").header("X-B", "parent"));
    Resource child = parent.child("users");
    child.settings().header("X-A", "child");
    parent
        .settings()
        .header("X-A", "later")
        .header("X-B", "later")
        .token("t")
        .baseUrl(url(server) + "/v2");
    child.close();

    RecordedRequest request = sentBy(child.get("/1")::send);

    assertThat(request.getTarget()).isEqualTo("/v2/users/1");
    assertThat(Stream.of("X-A", "X-B", "Authorization").map(request.getHeaders()::get))
        .containsExactly("child", "later", "Bearer t");
    assertThat(parent.settings().headers().firstValue("X-A")).hasValue("later");
  }

  @Test
  void concurrentChangesAreAllKept() {
    Resource api = resource();
    Waiting.together(
        4,
        thread ->
            IntStream.range(0, 50)
                .forEach(n -> api.settings().header("X-" + thread + "-" + n, "v")));
    assertThat(api.settings().headers().lines()).hasSize(200);
  }

  @Test
  void changedSettingsArePublishedWithOldAndNewValues() {
    Resource api =
        resource(
            builder ->
                builder.baseUrl("http://a.invalid:1/x").header("X-V", "1").secrets("X-Hush"));
    List<String> heard = new ArrayList<>();
    api.events().on(SettingChanged.class, event -> heard.add(event.toString()));

    api.settings()
        .baseUrl("https://b.invalid:1/x")
        .header("X-V", "2")
        .header("X-V", "2")
        .header("X-Hush", "h")
        .query("api_key", "k")
        .query("page", 1)
        .query("page", null)
        .token("t")
        .timeout(Duration.ofSeconds(1))
        .httpsOnly(true);

    assertThat(heard)
        .containsExactly(
            "update.protocol[protocol, http, https]",
            "update.host[host, a.invalid, b.invalid]",
            "update.header[x-v, 1, 2]",
            "update.header[x-hush, null, ***]",
            "update.query[api_key, null, ***]",
            "update.query[page, null, 1]",
            "update.query[page, 1, null]",
            "update.credentials[credentials, null, ***]",
            "update.timeout[timeout, PT30S, PT1S]",
            "update.httpsOnly[httpsOnly, false, true]");
  }

  @Test
  void callsArePublishedOnABusWithHistoryAndListenersCannotBreakThem() {
    Resource api = resource(builder -> builder.bus(Bus.builder().history(10).build()));
    api.events()
        .on(
            "request.*",
            event -> {
              throw new IllegalStateException("listener");
            });
    reply(404, "");
    reply(200, "<");

    assertThatExceptionOfType(HttpStatusException.class).isThrownBy(ApiClient.of(api)::text);
    Throwable failure = catchThrowable(ApiClient.of(api).later()::join).getCause();

    List<Event<ResourceEvent>> events = api.events().history("request.*");
    assertThat(events)
        .extracting(Event::name)
        .containsExactly(
            "request.started", "request.finished", "request.started", "request.failed");
    assertThat(((RequestFinished) events.get(1).payload()).status()).isEqualTo(404);
    assertThat(((RequestFailed) events.get(3).payload()).cause()).isSameAs(failure);
    assertThat(log.thrown()).hasSize(4);
  }

  @Test
  void secretsAppearInNoTextEvenIfTheServerEchoesThem() {
    List<Object> shown = new CopyOnWriteArrayList<>();
    Resource api =
        resource(
            builder ->
                builder
                    .token("S3CRET1")
                    .header("X-Api-Key", "S3CRET2")
                    .query("key", "S3CRET3")
                    .use(
                        (request, chain) -> {
                          shown.addAll(List.of(request, request.headers(), request.body()));
                          return chain.proceed(request);
                        }));
    api.events().on("**", shown::add);
    reply(401, "bad S3CRET1 S3CRET2 S3CRET3");
    reply(200, "S3CRET1");
    reply(200, "", "Set-Cookie: s=S3CRET4");

    for (int call = 0; call < 2; call++) {
      for (Throwable cause = catchThrowable(() -> ApiClient.of(api).user(1));
          cause != null;
          cause = cause.getCause()) {
        shown.add(cause);
      }
    }
    Response<String> response = api.post("/").body("S3CRET5").send();
    api.settings().token("S3CRET6").basicAuth("a", "S3CRET7");
    shown.addAll(
        List.of(api, api.settings(), api.settings().headers(), response, response.headers()));
    shown.add(catchThrowable(() -> Resource.builder().baseUrl("http://a:S3CRET8@h.invalid")));

    shown.add(catchThrowable(() -> Resource.builder().baseUrl("a:S3CRET9@h.invalid")));

    assertThat(shown.toString()).contains("401", "bad *** *** ***").doesNotContain("S3CRET");
  }

  @Test
  void interceptorsRunOutermostFirstAndABlockingCallStaysOnItsThread() {
    List<Object> steps = new CopyOnWriteArrayList<>();
    class Skipped implements Interceptor {
      @Override
      public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
        throw new AssertionError();
      }
    }
    Function<String, Interceptor> named =
        name ->
            (request, chain) -> {
              steps.add(name);
              return chain
                  .proceed(request)
                  .whenComplete((response, failure) -> steps.add(Thread.currentThread()));
            };
    Resource api =
        resource(
            builder ->
                builder.use(named.apply("outer")).use(new Skipped()).use(named.apply("inner")));

    sentBy(() -> ApiClient.of(api).anonymous(CallOptions.none().skip(Skipped.class)));

    assertThat(steps)
        .containsExactly("outer", "inner", Thread.currentThread(), Thread.currentThread());
  }

  @Test
  void callbacksThatBlockDoNotHoldUpOtherCalls() {
    int calls = 2 * Math.max(8, Runtime.getRuntime().availableProcessors());
    CountDownLatch allInside = new CountDownLatch(calls);
    CompletableFuture<Void> attached = new CompletableFuture<>();
    Resource api =
        resource(
            builder ->
                builder.use(
                    (request, chain) ->
                        chain.await(attached).thenCompose(go -> chain.proceed(request))));
    IntStream.range(0, calls).forEach(n -> reply(200, ""));

    List<CompletableFuture<Void>> callbacks =
        IntStream.range(0, calls)
            .mapToObj(
                n ->
                    api.get("/")
                        .sendAsync()
                        .thenRun(
                            () -> {
                              allInside.countDown();
                              Waiting.await(allInside);
                            }))
            .toList();
    attached.complete(null);

    assertThat(callbacks).allSatisfy(CompletableFuture::join);
  }

  @Test
  void secretThatOnlyTheServerKnowsIsHiddenByItsName() {
    reply(
        500,
        "{\"error\": \"late\", \"access_token\": \"hush 1\"} next=/a?api_key=hush2&page=3 Authorization: Bearer hush3");

    assertThatThrownBy(ApiClient.of(resource())::text)
        .hasMessageContaining(
            "{\"error\": \"late\", \"access_token\": ***} next=/a?api_key=***&page=3 Authorization: ***'");
  }
}
