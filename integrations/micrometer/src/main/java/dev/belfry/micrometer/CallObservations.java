package dev.belfry.micrometer;

import dev.belfry.http.Content;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.support.Require;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationConvention;
import io.micrometer.observation.ObservationRegistry;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Makes an observation of each HTTP request, and sends its trace along. Add it last, so that each
 * retry is a request of its own and an answer from the cache is none.
 *
 * <pre>{@code
 * Resource.builder().use(Retry.withBackoff()).use(CallObservations.of(observationRegistry))
 * }</pre>
 */
public final class CallObservations implements Interceptor {
  private static final CallConvention DEFAULT = new CallConvention();

  private final ObservationRegistry registry;
  private final @Nullable ObservationConvention<CallContext> convention;

  private CallObservations(
      ObservationRegistry registry, @Nullable ObservationConvention<CallContext> convention) {
    this.registry = Require.present(registry, "registry");
    this.convention = convention;
  }

  /**
   * Makes one with the names of {@link CallConvention}, unless the registry has a global
   * convention.
   */
  public static CallObservations of(ObservationRegistry registry) {
    return new CallObservations(registry, null);
  }

  /** Makes one with other names or tags. */
  public static CallObservations of(
      ObservationRegistry registry, ObservationConvention<CallContext> convention) {
    return new CallObservations(registry, Require.present(convention, "convention"));
  }

  @Override
  public Interceptor forCall() {
    Observation parent = registry.getCurrentObservation();
    return (request, chain) -> observe(parent, request, chain);
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    return forCall().intercept(request, chain);
  }

  private CompletableFuture<Response<Content>> observe(
      @Nullable Observation parent, Request request, Chain chain) {
    Map<String, String> headers = new LinkedHashMap<>();
    CallContext context = new CallContext(request, chain.baseUrl().orElse(null), headers);
    Observation observation =
        Observation.createNotStarted(convention, DEFAULT, () -> context, registry)
            .parentObservation(parent)
            .start();
    return send(request, headers, chain)
        .whenComplete(
            (response, thrown) -> {
              if (thrown == null) {
                context.setResponse(response);
                if (response.status() >= 500
                    || (response.status() >= 400 && !chain.accepts(response.status()))) {
                  context.noteBadStatus();
                  observation.error(new ObservedFailure(response.status()));
                }
              } else {
                context.failed(ObservedFailure.unwrap(thrown));
                observation.error(new ObservedFailure(ObservedFailure.unwrap(thrown)));
              }
              observation.stop();
            });
  }

  private static CompletableFuture<Response<Content>> send(
      Request request, Map<String, String> headers, Chain chain) {
    Request traced = request;
    try {
      for (Map.Entry<String, String> header : headers.entrySet()) {
        traced = traced.withHeader(header.getKey(), header.getValue());
      }
    } catch (IllegalArgumentException malformed) {
      chain.report(malformed);
    }
    return chain.await(chain.proceed(traced));
  }
}
