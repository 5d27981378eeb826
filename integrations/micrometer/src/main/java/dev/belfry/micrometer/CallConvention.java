package dev.belfry.micrometer;

import dev.belfry.http.Content;
import dev.belfry.http.HttpStatusException;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Url;
import io.micrometer.common.KeyValue;
import io.micrometer.common.KeyValues;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationConvention;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The name and tags of HTTP requests, which by default are those of Spring's clients. Extend it to
 * change them.
 *
 * <pre>{@code
 * CallObservations.of(registry, new CallConvention() {
 *   @Override public String getName() { return "partner.requests"; }
 * })
 * }</pre>
 */
public class CallConvention implements ObservationConvention<CallContext> {
  private static final Set<String> METHODS =
      Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE");
  private static final List<String> OUTCOMES =
      List.of("UNKNOWN", "INFORMATIONAL", "SUCCESS", "REDIRECTION", "CLIENT_ERROR", "SERVER_ERROR");

  /** Makes the default convention. */
  public CallConvention() {}

  @Override
  public boolean supportsContext(Observation.Context context) {
    return context instanceof CallContext;
  }

  @Override
  public String getName() {
    return "http.client.requests";
  }

  @Override
  public String getContextualName(CallContext context) {
    return "http " + method(context.request()).toLowerCase(Locale.ROOT);
  }

  @Override
  public KeyValues getLowCardinalityKeyValues(CallContext context) {
    Request request = context.request();
    Response<Content> response = context.getResponse();
    int series = response == null ? 0 : response.status() / 100;
    return KeyValues.of(
        "method", method(request),
        "uri", context.route().orElse(KeyValue.NONE_VALUE),
        "client.name", host(request),
        "status", response == null ? "CLIENT_ERROR" : Integer.toString(response.status()),
        "outcome", OUTCOMES.get(series < OUTCOMES.size() ? series : 0),
        "exception",
            context.hasBadStatus()
                ? HttpStatusException.class.getSimpleName()
                : ObservedFailure.tag(context.failure().orElse(null)));
  }

  @Override
  public KeyValues getHighCardinalityKeyValues(CallContext context) {
    Url url = context.request().url();
    return KeyValues.of("server.address", url.host())
        .and(
            context
                .request()
                .operation()
                .map(name -> KeyValues.of("code.function.name", name))
                .orElse(KeyValues.empty()));
  }

  private static String method(Request request) {
    return METHODS.contains(request.method()) ? request.method() : "OTHER";
  }

  /** A link that a service has given out may lead to any host. */
  private static String host(Request request) {
    return request.isForOwnOrigin() || request.operation().isPresent()
        ? request.url().host()
        : "other";
  }
}
