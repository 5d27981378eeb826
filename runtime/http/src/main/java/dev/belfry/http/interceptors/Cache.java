package dev.belfry.http.interceptors;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.annotations.http.CacheMode;
import dev.belfry.http.CallOptions;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Url;
import dev.belfry.http.interceptors.CacheStore.Entry;
import dev.belfry.http.syntax.HeaderLines;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.support.Require;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A private HTTP cache of GET responses.
 *
 * <pre>{@code
 * Resource.builder().use(Cache.inMemory(16 << 20))
 * }</pre>
 *
 * <p>Since any header may identify the caller, a response is reused only for a request with the
 * same headers, apart from those that trace a request. That keeps users apart and satisfies {@code
 * Vary}.
 */
public final class Cache implements Interceptor {
  private static final Set<String> SAFE = Set.of("GET", "HEAD", "OPTIONS", "TRACE");
  private static final Set<String> NOT_PART_OF_THE_KEY =
      Set.of(
          "cache-control",
          "if-none-match",
          "if-modified-since",
          "x-request-id",
          "x-correlation-id",
          "traceparent",
          "tracestate",
          "b3");

  private final CacheStore store;
  private final Set<String> ignored;

  /**
   * Counts the writes to the URLs of each stripe, so that a read which one overtook is not stored.
   */
  private final AtomicLongArray writes = new AtomicLongArray(256);

  private Cache(CacheStore store, Set<String> ignored) {
    this.store = store;
    this.ignored = ignored;
  }

  /**
   * Makes a cache that holds about {@code maxBytes} in memory, and drops the least recently used
   * response first.
   *
   * @throws IllegalArgumentException if {@code maxBytes} is zero or negative
   */
  public static Cache inMemory(long maxBytes) {
    return using(CacheStore.inMemory(maxBytes));
  }

  /** Makes a cache on a store of your own. */
  public static Cache using(CacheStore store) {
    return new Cache(Require.present(store, "store"), NOT_PART_OF_THE_KEY);
  }

  /**
   * Returns a cache on the same store that reuses a response even if this request header differs.
   * Use it for a header that changes with every call, and never for one that identifies the caller.
   *
   * @throws IllegalArgumentException if the name is not a valid header name, or is one that the
   *     transport sets
   */
  public Cache ignoring(String header) {
    Set<String> more = new HashSet<>(ignored);
    more.add(HeaderSyntax.name(header).toLowerCase(Locale.ROOT));
    return new Cache(store, more);
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    if (!SAFE.contains(request.method())) {
      // Even a write that fails may have happened.
      return chain
          .proceed(request)
          .whenComplete((response, failure) -> invalidate(request, response, chain));
    }
    CacheMode mode = request.options().cacheMode();
    boolean callersOwnBusiness =
        request.body().length() != 0 // It is no part of the key.
            || request.headers().lines().stream()
                .anyMatch(line -> line.getKey().matches("(?i)range|if-.*"))
            || Freshness.directives(request.headers()).containsKey("no-store");
    if (!request.method().equals("GET") || mode == CacheMode.NO_STORE || callersOwnBusiness) {
      return mode == CacheMode.ONLY_IF_CACHED ? notCached(request) : chain.proceed(request);
    }
    return new Lookup(forOtherCaches(request, mode), chain).answer(mode);
  }

  /** Or a cache on the way, such as a CDN, would answer in the server's place. */
  private static Request forOtherCaches(Request request, CacheMode mode) {
    return (mode != CacheMode.REVALIDATE && mode != CacheMode.RELOAD)
            || request.headers().has("Cache-Control")
        ? request
        : request.withHeader("Cache-Control", mode == CacheMode.RELOAD ? "no-cache" : "max-age=0");
  }

  private static CompletableFuture<Response<Content>> notCached(Request request) {
    return CompletableFuture.completedFuture(
        Response.of(request, 504, Headers.none(), Content.empty()));
  }

  private void invalidate(Request write, @Nullable Response<Content> response, Chain chain) {
    List<Url> urls = new ArrayList<>(List.of(write.url()));
    if (response != null) {
      urls.add(response.url());
      for (String header : List.of("Location", "Content-Location")) {
        guarded(chain, () -> response.headers().firstValue(header).map(response.url()::resolve))
            .filter(write.url()::isSameOrigin)
            .ifPresent(urls::add);
      }
    }
    urls.stream()
        .map(Cache::urlKey)
        .distinct()
        .forEach(
            url -> {
              writes.incrementAndGet(stripe(url));
              guarded(chain, () -> store.remove(url));
            });
  }

  /** Leaves out the query, so that a write also invalidates the lists and views of its path. */
  private static String urlKey(Url url) {
    return hash(url.print(Url.Print.NO_QUERY, Url.Print.NO_FRAGMENT, Url.Print.FORCE_PATH));
  }

  private String headersKey(Request request) {
    return request.headers().lines().stream()
        .map(line -> line.getKey().toLowerCase(Locale.ROOT) + ":" + line.getValue())
        .filter(line -> !ignored.contains(line.substring(0, line.indexOf(':'))))
        .sorted()
        .collect(Collectors.joining("\n"));
  }

  private static String hash(String text) {
    return HexFormat.of().formatHex(Integrity.digest("SHA-256", text.getBytes(UTF_8)));
  }

  private int stripe(String url) {
    return Math.floorMod(url.hashCode(), writes.length());
  }

  private static <T> Optional<T> guarded(Chain chain, Supplier<Optional<T>> read) {
    try {
      return read.get();
    } catch (RuntimeException e) {
      chain.report(e);
      return Optional.empty();
    }
  }

  private static void guarded(Chain chain, Runnable write) {
    try {
      write.run();
    } catch (RuntimeException e) {
      chain.report(e);
    }
  }

  /** One GET's way through the cache. */
  private final class Lookup {
    private final Request request;
    private final Chain chain;
    private final String url;
    private final String variant;
    private final long writesBefore;
    private final Instant asked;

    Lookup(Request request, Chain chain) {
      this.request = request;
      this.chain = chain;
      CallOptions options = request.options();
      url = urlKey(request.url());
      // A call that skips a check must not fill the cache for one that makes it.
      List<String> skipped = options.skipped().stream().map(Class::getName).sorted().toList();
      variant =
          hash(
              List.of(request.url().query(), options.protection(), options.integrity(), skipped)
                  + "\n"
                  + headersKey(request));
      writesBefore = writes.get(stripe(url));
      asked = chain.clock().instant();
    }

    CompletableFuture<Response<Content>> answer(CacheMode mode) {
      Entry stored =
          mode == CacheMode.RELOAD
              ? null
              : guarded(chain, () -> store.get(url, variant)).orElse(null);
      if (stored == null) {
        return mode == CacheMode.ONLY_IF_CACHED
            ? notCached(request)
            : chain.proceed(request).thenApply(response -> keep(response, false));
      }
      if (mode != CacheMode.REVALIDATE
          && (mode != CacheMode.DEFAULT || Freshness.isFresh(stored, request, asked))) {
        return CompletableFuture.completedFuture(
            Response.of(request, stored.status(), Freshness.aged(stored, asked), stored.body())
                .asCached());
      }
      List<Map.Entry<String, String>> conditional = new ArrayList<>(request.headers().lines());
      Map.of("ETag", "If-None-Match", "Last-Modified", "If-Modified-Since")
          .forEach(
              (validator, condition) ->
                  stored
                      .headers()
                      .firstValue(validator)
                      .filter(value -> value.matches("[ -~]*"))
                      .ifPresent(value -> conditional.add(Map.entry(condition, value))));
      return chain
          .proceed(request.withHeaders(Headers.received(conditional)))
          .thenCompose(response -> revalidated(stored, response));
    }

    private CompletableFuture<Response<Content>> revalidated(
        Entry stored, Response<Content> response) {
      if (response.status() != 304) {
        return CompletableFuture.completedFuture(keep(response, response.status() < 500));
      }
      if (!isAnswerToThisRequest(response)) {
        // It vouches for some other response than the one that is stored.
        return chain.proceed(request).thenApply(afresh -> keep(afresh, true));
      }
      Headers updated =
          Freshness.endToEnd(response.headers())
              .without("Content-Length")
              .without("Content-Type")
              .without("Content-Encoding")
              .withDefaults(stored.headers().without("Age").without("Date"));
      return CompletableFuture.completedFuture(
          keep(Response.of(response.request(), stored.status(), updated, stored.body()), true)
              .withAttempts(response.attempts())
              .asCached());
    }

    /**
     * Tells whether no redirect, and no interceptor further in, has changed what the key stands
     * for.
     */
    private boolean isAnswerToThisRequest(Response<Content> response) {
      return response.url().equals(request.url())
          && headersKey(response.request()).equals(headersKey(request));
    }

    private Response<Content> keep(Response<Content> response, boolean supersedes) {
      Entry entry =
          new Entry(
              response.status(),
              Freshness.endToEnd(response.headers()).without("Set-Cookie"),
              response.content(),
              Freshness.generated(response.headers(), asked));
      boolean variesBeyondTheKey =
          HeaderLines.members(response.headers().allValues("Vary")).stream()
              .anyMatch(name -> name.equals("*") || ignored.contains(name));
      boolean storable =
          Freshness.isWorthStoring(entry)
              && entry.body().isRepeatable()
              && !variesBeyondTheKey
              && isAnswerToThisRequest(response);
      guarded(
          chain,
          () -> {
            if (storable && !isOvertaken()) {
              store.put(url, variant, entry);
            }
            if (storable ? isOvertaken() : supersedes) {
              store.remove(url);
            }
          });
      return response;
    }

    private boolean isOvertaken() {
      return writes.get(stripe(url)) != writesBefore;
    }
  }
}
