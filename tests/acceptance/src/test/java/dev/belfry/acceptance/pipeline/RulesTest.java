package dev.belfry.acceptance.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.belfry.annotations.http.Base;
import dev.belfry.annotations.http.CacheMode;
import dev.belfry.annotations.http.Cached;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Idempotent;
import dev.belfry.annotations.http.Post;
import dev.belfry.annotations.http.Protect;
import dev.belfry.annotations.http.Skip;
import dev.belfry.http.CallOptions;
import dev.belfry.http.HttpStatusException;
import dev.belfry.http.Resource;
import dev.belfry.http.Rule;
import dev.belfry.http.interceptors.Retry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RulesTest extends BlockingAndAsync {
  @HttpResource("/invoices")
  @Base("billing")
  interface Billing {
    @Post
    @Idempotent
    @Cached(CacheMode.RELOAD)
    @Protect({})
    void create();

    @Get
    @Skip(Retry.class)
    void list();
  }

  private List<String> urls() {
    return server.sent.stream().map(request -> request.url().toString()).toList();
  }

  @Test
  void clientMovesBetweenEnvironmentsByRulesAlone() {
    Resource api = resource(builder -> builder.token("t"));
    Billing billing = RulesTest_BillingClient.of(api);
    assertThatIllegalArgumentException()
        .isThrownBy(billing::list)
        .withMessageContaining("No rule says where the base 'billing' is");

    api.settings().addRule(Rule.forBase("billing").origin("https://live.invalid/v2/"));
    billing.list();
    api.settings().addRule(Rule.forBase("billing").origin("http://test.invalid:8080"));
    billing.list();
    send(api.get("/own"));

    assertThat(urls())
        .containsExactly(
            "https://live.invalid/v2/invoices",
            "http://test.invalid:8080/invoices",
            "http://api.invalid/own");
  }

  @Test
  void annotationsBecomeTheCallsOptions() {
    Billing billing =
        RulesTest_BillingClient.of(
            resource(
                builder ->
                    builder
                        .rule(Rule.forBase("billing").host("b.invalid"))
                        .use(Retry.withBackoff())));
    server.then(200, "").then(503, "");

    billing.create();
    assertThatExceptionOfType(HttpStatusException.class).isThrownBy(billing::list);

    assertThat(server.sent.get(0).options())
        .extracting(CallOptions::isIdempotent, CallOptions::cacheMode, CallOptions::protection)
        .containsExactly(true, CacheMode.RELOAD, Optional.of(Set.of()));
  }

  @Test
  void rulesMatchAndLaterOnesWin() {
    Resource api =
        resource(
            builder ->
                builder
                    .header("X-A", "resource")
                    .rule(
                        Rule.forAll()
                            .whenHost("*.invalid")
                            .host("first.example")
                            .header("X-A", "first"))
                    .rule(
                        Rule.forAll()
                            .whenHost("api.invalid")
                            .whenMethod("POST")
                            .host("second.invalid")
                            .scheme("https"))
                    .rule(
                        Rule.forAll()
                            .whenHost("first.example")
                            .whenPath("/admin")
                            .port(81)
                            .header("X-A", "admin")));

    Stream.of(
            api.get("/administer"),
            api.post("/a?b=c"),
            api.get("/admin/x"),
            api.get("/admin").header("X-A", "call"))
        .forEach(this::send);

    assertThat(urls())
        .containsExactly(
            "http://first.example/administer",
            "https://second.invalid/a?b=c",
            "http://first.example:81/admin/x",
            "http://first.example:81/admin");
    assertThat(server.header("X-A")).containsExactly("first", "first", "admin", "call");
  }

  @Test
  void ruleSetsTimeoutAndTransport() {
    Scripted other = new Scripted();
    List<Duration> left = new ArrayList<>();
    Resource api =
        resource(
            builder ->
                builder
                    .transport("slow", other)
                    .rule(
                        Rule.forAll()
                            .whenPath("/report")
                            .transport("slow")
                            .timeout(Duration.ofHours(1)))
                    .use(
                        (request, chain) ->
                            left.add(chain.timeLeft()) ? chain.proceed(request) : null));

    send(api.get("/report"));

    assertThat(other.sent).hasSize(1);
    assertThat(left.get(0)).isGreaterThan(Duration.ofMinutes(50));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> api.settings().addRule(Rule.forAll().transport("slwo")))
        .withMessageContaining("Did you mean 'slow'?");
  }

  @Test
  void credentialsFollowTheResolvedOriginAndNoOther() {
    Resource api =
        resource(
            builder ->
                builder
                    .token("t")
                    .rule(Rule.forAll().host("staging.invalid").header("X-Key", "k")));
    server.then(302, "", "Location: http://api.invalid/back");

    Stream.of(
            api.get("/a"), api.get("http://staging.invalid/next"), api.get("http://other.invalid/"))
        .forEach(this::send);

    assertThat(urls())
        .containsExactly(
            "http://staging.invalid/a",
            "http://api.invalid/back",
            "http://staging.invalid/next",
            "http://other.invalid/");
    assertThat(server.header("Authorization")).containsExactly("Bearer t", "-", "Bearer t", "-");
    assertThat(server.header("X-Key")).containsExactly("k", "-", "k", "-");
  }

  @Test
  void linkUnderARulesPathDoesNotGetThatPathTwice() {
    Resource api = resource(builder -> builder.rule(Rule.forAll().origin("http://api.invalid/v2")));
    Stream.of(api.get("/items"), api.get("http://api.invalid/v2/items?page=2")).forEach(this::send);
    assertThat(urls())
        .containsExactly("http://api.invalid/v2/items", "http://api.invalid/v2/items?page=2");
  }
}
