package dev.belfry.http;

import dev.belfry.annotations.http.CacheMode;
import dev.belfry.annotations.http.Protection;
import dev.belfry.http.access.HiddenOptions;
import dev.belfry.http.access.StreamSettings;
import dev.belfry.support.Require;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one call does differently from its resource. Immutable: each method returns a changed copy.
 * Pass it to {@link Call#options}, or as an argument of a generated client's method.
 *
 * <pre>{@code
 * issues.list(owner, repo, CallOptions.none().timeout(Duration.ofSeconds(1)).skip(Retry.class));
 * }</pre>
 */
public final class CallOptions {
  private enum Option {
    TIMEOUT,
    ANONYMOUS,
    BASE,
    IDEMPOTENT,
    CACHE,
    PROTECTION,
    INTEGRITY,
    BUFFERED,
    TOKEN,
    UNTIL,
    FAIL_ON,
    RECONNECTS,
    MAX_EVENT_SIZE,
    TEMPLATE,
    OPERATION
  }

  private static final CallOptions NONE = new CallOptions(Map.of(), Set.of());

  private final Map<Option, Object> values;
  private final Set<Class<?>> skipped;

  private CallOptions(Map<Option, Object> values, Set<Class<?>> skipped) {
    this.values = values;
    this.skipped = skipped;
  }

  /** Returns the options of a call that has none. */
  public static CallOptions none() {
    return NONE;
  }

  /**
   * Sets the time limit of the whole call.
   *
   * @throws IllegalArgumentException if the limit is zero or negative
   */
  public CallOptions timeout(Duration limit) {
    return with(Option.TIMEOUT, Require.positive(limit, "timeout"));
  }

  /** Sends the call without the resource's credentials. */
  public CallOptions anonymous() {
    return with(Option.ANONYMOUS, true);
  }

  /**
   * Sends the call to a logical base, which the resource's {@linkplain Rule rules} resolve.
   *
   * @throws IllegalArgumentException if the name is blank
   */
  public CallOptions base(String name) {
    return with(Option.BASE, Require.text(name, "base's name"));
  }

  /**
   * Says that the request can safely arrive twice, so that it may be retried whatever its method.
   */
  public CallOptions idempotent() {
    return with(Option.IDEMPOTENT, true);
  }

  /** Tells whether the call was said to be {@link #idempotent}. */
  public boolean isIdempotent() {
    return values.containsKey(Option.IDEMPOTENT);
  }

  /** Sets how the call uses the cache. */
  public CallOptions cache(CacheMode mode) {
    return with(Option.CACHE, Require.present(mode, "cache mode"));
  }

  /** Returns how the call uses the cache, which is {@code DEFAULT} unless it was set. */
  public CacheMode cacheMode() {
    return get(Option.CACHE, CacheMode.class).orElse(CacheMode.DEFAULT);
  }

  /** Sets the steps that protect the call's bodies, in place of the resource's. */
  public CallOptions protect(Protection... steps) {
    return with(Option.PROTECTION, Require.present(steps, "array of steps").clone());
  }

  /** Returns the steps that the call asks for, unless it leaves them to the resource. */
  public Optional<Set<Protection>> protection() {
    return get(Option.PROTECTION, Protection[].class)
        .map(steps -> Collections.unmodifiableSet(new TreeSet<>(List.of(steps))));
  }

  /**
   * Sets the hash that the body of the response must have, as in {@code sha256-<base64>}. An empty
   * string asks for no check.
   */
  public CallOptions integrity(String hash) {
    return with(Option.INTEGRITY, Require.present(hash, "hash"));
  }

  /** Returns the hash that the response's body must have, if one was set. */
  public Optional<String> integrity() {
    return get(Option.INTEGRITY, String.class).filter(hash -> !hash.isEmpty());
  }

  /**
   * Receives the whole body first even if it is taken as a stream, so that it can be checked or
   * cached.
   */
  public CallOptions buffered() {
    return with(Option.BUFFERED, true);
  }

  /**
   * Ends a {@linkplain EventStream stream of events} at the event with exactly this data, such as
   * {@code [DONE]}. That event is not handed over. A stream that ends without it throws a {@link
   * BodyException}.
   *
   * @throws IllegalArgumentException if the text is blank
   */
  public CallOptions until(String data) {
    return with(Option.UNTIL, Require.text(data, "data that ends the stream"));
  }

  /**
   * Names the events of a {@linkplain EventStream stream} that mean failure, such as {@code error}.
   * One of them ends the stream with an {@link ErrorEventException}, which has its data.
   *
   * @throws IllegalArgumentException if a name is blank
   */
  public CallOptions failOn(String... events) {
    return with(
        Option.FAIL_ON,
        Stream.of(Require.present(events, "array of names"))
            .map(name -> Require.text(name, "event's name"))
            .toArray(String[]::new));
  }

  /** Like {@link #reconnect(int)}, with 10 attempts, which take about three minutes. */
  public CallOptions reconnect() {
    return reconnect(10);
  }

  /**
   * Sends the request again when a {@linkplain EventStream stream of events} ends or breaks, until
   * the server answers 204. A POST or a PATCH is sent again only if it is {@link #idempotent}.
   *
   * @param attempts how many in a row may fail before the reader is given the failure
   * @throws IllegalArgumentException if that is less than 1
   */
  public CallOptions reconnect(int attempts) {
    return with(Option.RECONNECTS, Require.positive(attempts, "number of attempts"));
  }

  /**
   * Sets the most bytes that the data of one event of a stream may have. The default is 16 MiB.
   *
   * @throws IllegalArgumentException if the size is less than 1
   */
  public CallOptions maxEventSize(int bytes) {
    return with(Option.MAX_EVENT_SIZE, Require.positive(bytes, "size"));
  }

  StreamSettings streamSettings() {
    return new StreamSettings(
        (String) values.get(Option.UNTIL),
        get(Option.FAIL_ON, String[].class).map(List::of).orElse(List.of()),
        get(Option.RECONNECTS, Integer.class).orElse(0),
        get(Option.MAX_EVENT_SIZE, Integer.class).orElse(16 << 20));
  }

  CallOptions signedWith(Token token) {
    return with(Option.TOKEN, token);
  }

  /** Adds where the call was declared, as far as that is known. */
  CallOptions declaredAs(@Nullable String template, @Nullable String operation) {
    if (template == null) {
      return this;
    }
    return and(
        new CallOptions(
            operation == null
                ? Map.of(Option.TEMPLATE, template)
                : Map.of(Option.TEMPLATE, template, Option.OPERATION, operation),
            Set.of()));
  }

  @Nullable String template() {
    return (String) values.get(Option.TEMPLATE);
  }

  @Nullable String operation() {
    return (String) values.get(Option.OPERATION);
  }

  HiddenOptions hidden() {
    return new HiddenOptions(
        (Duration) values.get(Option.TIMEOUT),
        values.containsKey(Option.ANONYMOUS),
        (String) values.get(Option.BASE),
        values.containsKey(Option.BUFFERED),
        (Token) values.get(Option.TOKEN));
  }

  /** Keeps the interceptors of a class from seeing the call. */
  public CallOptions skip(Class<? extends Interceptor> type) {
    return and(new CallOptions(Map.of(), Set.of(Require.present(type, "interceptor's class"))));
  }

  /** Returns the classes of the interceptors that do not see the call. */
  public Set<Class<?>> skipped() {
    return skipped;
  }

  private CallOptions with(Option key, Object value) {
    return and(new CallOptions(Map.of(key, value), Set.of()));
  }

  private <T> Optional<T> get(Option key, Class<T> type) {
    return Optional.ofNullable(type.cast(values.get(key)));
  }

  /** Adds other options, which win where both have a value. */
  CallOptions and(CallOptions later) {
    if (values.isEmpty() && skipped.isEmpty()) {
      return later;
    }
    Map<Option, Object> all = new HashMap<>(values);
    all.putAll(later.values);
    return new CallOptions(
        all,
        Stream.concat(skipped.stream(), later.skipped.stream())
            .collect(Collectors.toUnmodifiableSet()));
  }
}
