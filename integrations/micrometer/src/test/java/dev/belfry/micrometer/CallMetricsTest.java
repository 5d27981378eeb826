package dev.belfry.micrometer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Path;
import dev.belfry.annotations.http.Query;
import dev.belfry.fixtures.Waiting;
import dev.belfry.http.CallOptions;
import dev.belfry.http.CallTimeoutException;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.Url;
import dev.belfry.http.interceptors.Retry;
import io.micrometer.common.KeyValues;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CallMetricsTest {
  @HttpResource("/repos")
  interface Repos {
    @Get("/{owner}/issues?key=fixed")
    String issues(@Path String owner, @Query String token);

    @Get("/slow")
    CompletableFuture<String> slow();
  }

  private final MeterRegistry meters = new SimpleMeterRegistry();
  private final ObservationRegistry registry = ObservationRegistry.create();
  private final Deque<Integer> statuses = new ArrayDeque<>();
  private final CountDownLatch ended = new CountDownLatch(1);

  @BeforeEach
  void time() {
    registry.observationConfig().observationHandler(new DefaultMeterObservationHandler(meters));
  }

  @AfterEach
  void end() {
    ended.countDown();
  }

  private Resource.Builder resource() {
    return Resource.builder()
        .baseUrl("http://service.test/v1")
        .transport(
            (request, exchange) -> {
              if (statuses.isEmpty()) {
                Waiting.await(ended);
                throw new IOException("gone");
              }
              return Response.of(request, statuses.remove(), Headers.none(), Content.empty());
            });
  }

  private List<String> timers(String name) {
    return meters.find(name).timers().stream()
        .map(
            timer ->
                timer.getId().getTags().stream()
                    .map(tag -> tag.getKey() + "=" + tag.getValue())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  @Test
  void eachAttemptHasSpringsTagsWithTheTemplate() {
    statuses.addAll(List.of(503, 200));
    try (Resource resource =
        resource()
            .use(Retry.withBackoff().delays(Duration.ofMillis(1), Duration.ofMillis(1)))
            .use(CallObservations.of(registry))
            .build()) {
      CallMetricsTest_ReposClient.of(resource).issues("ann", "secret");
    }

    assertThat(timers("http.client.requests"))
        .containsExactlyInAnyOrder(
            "client.name=service.test error=ObservedFailure exception=HttpStatusException method=GET outcome=SERVER_ERROR status=503 uri=/v1/repos/{owner}/issues",
            "client.name=service.test error=none exception=none method=GET outcome=SUCCESS status=200 uri=/v1/repos/{owner}/issues");
  }

  @Test
  void callWithNoTemplateShowsNeitherItsPathNorAForeignHost() {
    statuses.addAll(List.of(200, 200, 200, 200));
    try (Resource resource = resource().use(CallObservations.of(registry)).build()) {
      resource.get("/users/7").send();
      // As the first release's clients call.
      resource.call("GET", Url.parse("/users/8")).send();
      resource.call("BREW", Url.parse("http://elsewhere.test/9")).send();
      resource.get("/users/:id").params(Map.of("id", 7)).send();
    }

    assertThat(timers("http.client.requests"))
        .extracting(tags -> tags.replaceAll(" (error|exception|outcome|status)=\\S+", ""))
        .containsExactlyInAnyOrder(
            "client.name=service.test method=GET uri=none",
            "client.name=other method=OTHER uri=none",
            "client.name=service.test method=GET uri=/v1/users/{id}");
  }

  @Test
  void callThatTimesOutIsStoppedWithItsFailure() {
    try (Resource resource =
        resource().timeout(Duration.ofMillis(50)).use(CallObservations.of(registry)).build()) {
      assertThatThrownBy(CallMetricsTest_ReposClient.of(resource).slow()::join)
          .hasCauseInstanceOf(CallTimeoutException.class);
    }

    Waiting.until(() -> !timers("http.client.requests").isEmpty());
    assertThat(timers("http.client.requests"))
        .singleElement()
        .asString()
        .contains("exception=CallTimeoutException", "status=CLIENT_ERROR");
  }

  @Test
  void conventionReplacesTheNamesAndSeesTheMethodThoughTheOptionsAreReplaced() {
    statuses.add(200);
    CallConvention convention =
        new CallConvention() {
          @Override
          public String getName() {
            return "partner";
          }

          @Override
          public KeyValues getLowCardinalityKeyValues(CallContext context) {
            return KeyValues.of("operation", context.request().operation().orElseThrow());
          }
        };
    try (Resource resource =
        resource()
            .use((request, chain) -> chain.proceed(request.withOptions(CallOptions.none())))
            .use(CallObservations.of(registry, convention))
            .build()) {
      CallMetricsTest_ReposClient.of(resource).issues("ann", null);
    }

    assertThat(timers("partner")).containsExactly("error=none operation=Repos.issues");
  }
}
