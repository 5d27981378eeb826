package dev.belfry.http;

import dev.belfry.checks.Require;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What one call does differently from its resource. Immutable: each method returns a changed copy.
 * Pass it to {@link Call#options}, or as an argument of a generated client's method.
 *
 * <pre>{@code
 * issues.list(owner, repo, CallOptions.none().timeout(Duration.ofSeconds(1)).skip(Retry.class));
 * }</pre>
 */
public final class CallOptions {
  private enum Key {
    TIMEOUT,
    ANONYMOUS
  }

  private static final CallOptions NONE = new CallOptions(Map.of(), Set.of());

  private final Map<Key, Object> values;
  private final Set<Class<?>> skipped;

  private CallOptions(Map<Key, Object> values, Set<Class<?>> skipped) {
    this.values = values;
    this.skipped = skipped;
  }

  /** Returns the options of a call that has none. */
  public static CallOptions none() {
    return NONE;
  }

  /** Sets the time limit of the whole call. */
  public CallOptions timeout(Duration limit) {
    return with(Key.TIMEOUT, Require.positive(limit, "timeout"));
  }

  Optional<Duration> timeout() {
    return get(Key.TIMEOUT, Duration.class);
  }

  /** Sends the call without the resource's credentials. */
  public CallOptions anonymous() {
    return with(Key.ANONYMOUS, true);
  }

  boolean isAnonymous() {
    return values.containsKey(Key.ANONYMOUS);
  }

  /** Sends the call past the interceptors of a class. */
  public CallOptions skip(Class<? extends Interceptor> type) {
    return and(new CallOptions(Map.of(), Set.of(Require.present(type, "interceptor's class"))));
  }

  /** Returns the classes of the interceptors that the call goes past. */
  public Set<Class<?>> skipped() {
    return skipped;
  }

  boolean skips(Interceptor interceptor) {
    return !skipped.isEmpty() && skipped.stream().anyMatch(type -> type.isInstance(interceptor));
  }

  private CallOptions with(Key key, Object value) {
    return and(new CallOptions(Map.of(key, value), Set.of()));
  }

  private <T> Optional<T> get(Key key, Class<T> type) {
    return Optional.ofNullable(type.cast(values.get(key)));
  }

  /** Adds other options, which win where both have a value. */
  CallOptions and(CallOptions later) {
    if (values.isEmpty() && skipped.isEmpty()) {
      return later;
    }
    Map<Key, Object> all = new HashMap<>(values);
    all.putAll(later.values);
    return new CallOptions(
        all,
        Stream.concat(skipped.stream(), later.skipped.stream())
            .collect(Collectors.toUnmodifiableSet()));
  }
}
