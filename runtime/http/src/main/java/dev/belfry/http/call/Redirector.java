package dev.belfry.http.call;

import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.HttpException;
import dev.belfry.http.Redirects;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Url;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.access.Urls;
import dev.belfry.http.settings.SettingsSnapshot;
import dev.belfry.http.syntax.HeaderLines;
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
  private final SettingsSnapshot settings;

  /** The headers that the resource gave, which never leave its origin. */
  private final Headers ownHeaders;

  private final Function<Request, CompletableFuture<Response<Content>>> exchange;

  Redirector(
      Redirects policy,
      SettingsSnapshot settings,
      Headers ownHeaders,
      Function<Request, CompletableFuture<Response<Content>>> exchange) {
    this.policy = policy;
    this.settings = settings;
    this.ownHeaders = ownHeaders;
    this.exchange = exchange;
  }

  CompletableFuture<Response<Content>> send(Request request) {
    boolean movedByInterceptor =
        HttpAccess.get().home(request) != null && !request.isForOwnOrigin();
    return send(
        movedByInterceptor
            ? forStranger(request, name -> !isOwn(name) && !isCredential(name))
            : request,
        0);
  }

  private CompletableFuture<Response<Content>> send(Request request, int followed) {
    return exchange
        .apply(request)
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
          Urls.checkSendable(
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
              + Urls.shown(target)
              + ", but "
              + refusal
              + ".");
    }
    Request next = request.withUrl(target);
    if (becomesGet) {
      next = next.withMethod("GET").withBody(Content.empty());
      next =
          next.withHeaders(
              keeping(next.headers(), name -> !name.regionMatches(true, 0, "Content-", 0, 8)));
    }
    if (!target.isSameOrigin(request.url())) {
      // Any header may be a credential, so only those that are known not to be go along.
      return forStranger(next, name -> Secrets.goesToAnyOrigin(name) && !isOwn(name));
    }
    return next.isForOwnOrigin() ? next.withUrl(settings.addQuery(target)) : next;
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
    return ownHeaders.has(header);
  }

  private static boolean isCredential(String header) {
    return header.equalsIgnoreCase("Authorization") || header.equalsIgnoreCase("Cookie");
  }

  /** Takes the resource's own query off too, since a server may echo it into a location. */
  private Request forStranger(Request request, Predicate<String> keptHeader) {
    Map<String, List<String>> own = QueryString.toMap(settings.ownQuery());
    Url url = request.url();
    List<String> pairs =
        Urls.queryPairs(url).stream()
            .filter(
                pair ->
                    !own.getOrDefault(QueryString.name(pair), List.of())
                        .contains(QueryString.value(pair)))
            .toList();
    return HttpAccess.get()
        .request(
            request.method(),
            HttpAccess.get().withTarget(url, url.path(), pairs),
            keeping(request.headers(), keptHeader),
            request.body(),
            request.options(),
            null);
  }

  private static Headers keeping(Headers headers, Predicate<String> name) {
    return Headers.received(HeaderLines.keeping(headers.lines(), name));
  }
}
