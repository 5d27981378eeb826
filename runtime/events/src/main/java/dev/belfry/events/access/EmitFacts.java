package dev.belfry.events.access;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What all the {@code Event}s of one emit have in common. Most methods are those of that class. */
public interface EmitFacts<P> {
  String name();

  List<String> segments();

  String channel();

  @Nullable Object[] arguments(P payload);

  OptionalLong sequence();

  Optional<Instant> time();

  void stop();

  boolean isRemote();

  String id();

  int attempt();

  /**
   * Returns what each delivery of it has and no other event. An id is so only within its source.
   */
  default String identity() {
    return id();
  }

  /** Tells whether the emit is known to have been made in a transaction that was still open. */
  default boolean isInTransaction() {
    return false;
  }

  /**
   * For an emit that is known to be in a transaction: has an action run once that has committed.
   */
  default void whenCommitted(Runnable action) {}

  /** Has an action run once, when a later listener fails on the emit or misses it. */
  default void whenFailed(Consumer<Throwable> action) {}

  /** For an emit from a store: returns a future that a named listener must complete. Else null. */
  default @Nullable CompletableFuture<Void> expectReceipt(String listener) {
    return null;
  }
}
