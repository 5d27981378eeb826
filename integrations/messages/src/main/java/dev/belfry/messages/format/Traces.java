package dev.belfry.messages.format;

import dev.belfry.events.Relay;
import dev.belfry.events.TraceHook;
import dev.belfry.support.Futures;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The attributes of CloudEvents' tracing extension, between a bus's hook and an event's messages.
 */
public final class Traces {
  private static final List<String> ATTRIBUTES = List.of("traceparent", "tracestate");

  private final String event;
  private final @Nullable TraceHook hook;

  Traces(String event, @Nullable TraceHook hook) {
    this.event = event;
    this.hook = hook;
  }

  /** Returns the attributes for a message that leaves now. */
  Map<String, String> leaving() {
    if (hook == null) {
      return Map.of();
    }
    Map<String, String> trace = new TreeMap<>(hook.sending(event));
    trace
        .entrySet()
        .removeIf(entry -> !ATTRIBUTES.contains(entry.getKey()) || !isPrintable(entry.getValue()));
    return trace;
  }

  private static boolean isPrintable(@Nullable String value) {
    return value != null && !value.isEmpty() && value.chars().allMatch(c -> c >= ' ' && c <= '~');
  }

  /** Returns a message's attributes. A trace that cannot be read does not cost the event. */
  public Map<String, String> of(Envelope message) {
    if (hook == null) {
      return Map.of();
    }
    Map<String, String> trace = new TreeMap<>();
    try {
      for (String name : ATTRIBUTES) {
        Optional.ofNullable(message.attribute(name))
            .filter(Traces::isPrintable)
            .ifPresent(value -> trace.put(name, value));
      }
    } catch (IOException | IllegalArgumentException unreadable) {
      return Map.of();
    }
    return trace;
  }

  /**
   * Starts an attempt inside its message's trace. The hook sees its failure as that of a future.
   */
  public CompletableFuture<Optional<Relay.Attempt>> attempt(
      Map<String, String> trace, Supplier<CompletableFuture<Optional<Relay.Attempt>>> start) {
    if (hook == null) {
      return start.get();
    }
    AtomicReference<Optional<Relay.Attempt>> made = new AtomicReference<>(Optional.empty());
    return within(
            trace,
            () ->
                start
                    .get()
                    .thenCompose(
                        attempt -> {
                          made.set(attempt);
                          Throwable failure = attempt.map(Relay.Attempt::failure).orElse(null);
                          return failure == null
                              ? CompletableFuture.completedFuture(attempt)
                              : CompletableFuture.failedFuture(failure);
                        }))
        .handle(
            (done, failure) -> {
              Optional<Relay.Attempt> attempt = Objects.requireNonNull(made.get());
              if (attempt.isEmpty() && failure != null) { // It was not held, but never made.
                throw new CompletionException(Futures.unwrap(failure));
              }
              return attempt;
            });
  }

  /** Starts a delivery inside its message's trace. */
  public <T extends @Nullable Object> CompletableFuture<T> within(
      Map<String, String> trace, Supplier<CompletableFuture<T>> delivery) {
    return hook == null ? delivery.get() : hook.receiving(event, trace, delivery);
  }
}
