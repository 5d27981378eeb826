package dev.belfry.http;

import dev.belfry.http.syntax.QueryString;
import dev.belfry.http.syntax.Secrets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Follows redirects, and sees that nothing of the resource's own leaves its origin. */
final class Redirector {
  private static final int LIMIT = 10;
  private static final Set<Integer> STATUSES = Set.of(301, 302, 303, 307, 308);

  private final Redirects policy;
  private final Plan plan;
  private final Function<Request, CompletableFuture<Response<Content>>> wire;

  Redirector(
      Redirects policy, Plan plan, Function<Request, CompletableFuture<Response<Content>>> wire) {
    this.policy = policy;
    this.plan = plan;
    this.wire = wire;
  }

  CompletableFuture<Response<Content>> send(Request request) {
    boolean movedByInterceptor = request.home != null && !request.isForOwnOrigin();
    return send(
        movedByInterceptor
            ? forStranger(request, name -> !isOwn(name) && !isCredential(name))
            : request,
        0);
  }

  private CompletableFuture<Response<Content>> send(Request request, int followed) {
    return wire.apply(request)
        .thenCompose(
            response -> {
              if (response.status() / 100 != 3
                  || policy == Redirects.HAND_BACK
                  || !STATUSES.contains(response.status())
                  || !response.headers().has("Location")) {
                return CompletableFuture.completedFuture(response);
              }
              return send(next(request, response, followed), followed + 1);
            });
  }

  private Request next(Request request, Response<Content> response, int followed) {
    int status = response.status();
    Url target;
    try {
      target =
          Request.checkUrl(
              request
                  .url()
                  .resolve(response.headers().firstValue("Location").orElseThrow())
                  .withUser("", "")
                  .withFragment(""));
    } catch (IllegalArgumentException e) {
      throw new HttpException(
          request
              + " was redirected ("
              + status
              + ") to a URL that cannot be used. "
              + e.getMessage(),
          e);
    }
    boolean becomesGet =
        status == 303
            ? !request.method().equals("HEAD")
            : status < 303 && request.method().equals("POST");
    String refusal = refusal(request, target, followed, becomesGet);
    if (refusal != null) {
      throw new HttpException(
          request
              + " was redirected ("
              + status
              + ") to "
              + Request.shown(target)
              + ", but "
              + refusal
              + ".");
    }
    Request next = request.withUrl(target);
    if (becomesGet) {
      next = next.withMethod("GET").withBody(Content.empty());
      next =
          next.withHeaders(
              next.headers().keeping(name -> !name.regionMatches(true, 0, "Content-", 0, 8)));
    }
    if (!target.isSameOrigin(request.url())) {
      // Any header may be a credential, so only those that are known not to be go along.
      return forStranger(next, name -> Secrets.isHarmless(name) && !isOwn(name));
    }
    return next.isForOwnOrigin() ? next.withUrl(plan.defaults().addQuery(target)) : next;
  }

  private @Nullable String refusal(Request request, Url target, int followed, boolean becomesGet) {
    if (policy == Redirects.REFUSE) {
      return "this resource refuses redirects";
    }
    if (followed == LIMIT) {
      return "no more than " + LIMIT + " redirects are followed";
    }
    if (request.url().scheme().equals("https") && !target.scheme().equals("https")) {
      return "a redirect from https to http is never followed";
    }
    return becomesGet || request.body().isRepeatable()
        ? null
        : "its body is a stream, which cannot be sent again";
  }

  private boolean isOwn(String header) {
    return plan.ownHeaders().has(header);
  }

  private static boolean isCredential(String header) {
    return header.equalsIgnoreCase("Authorization") || header.equalsIgnoreCase("Cookie");
  }

  /** Takes the resource's own query off too, since a server may echo it into a location. */
  private Request forStranger(Request request, Predicate<String> keptHeader) {
    Map<String, List<String>> own = QueryString.toMap(plan.defaults().ownQuery());
    Url url = request.url();
    List<String> pairs =
        url.queryPairs().stream()
            .filter(
                pair ->
                    !own.getOrDefault(QueryString.name(pair), List.of())
                        .contains(QueryString.value(pair)))
            .toList();
    return new Request(
        request.method(),
        url.withTarget(url.path(), pairs),
        request.headers().keeping(keptHeader),
        request.body(),
        request.options(),
        null);
  }
}
