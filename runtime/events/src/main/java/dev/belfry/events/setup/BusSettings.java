package dev.belfry.events.setup;

import dev.belfry.events.ContextHook;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.ListenerObserver;
import dev.belfry.events.TransactionHook;
import dev.belfry.events.copy.ArgumentCopier;
import dev.belfry.events.names.NameSyntax;
import dev.belfry.events.queue.QueueLimit;
import dev.belfry.spi.Row;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What a bus was built with. Null stands for a default, so that a plain bus starts without loading
 * the classes of features that it does not use.
 *
 * @param history how many events are kept
 * @param maxNesting 0 for no limit
 */
public record BusSettings(
    String name,
    boolean lenient,
    @Nullable NameSyntax customSyntax,
    @Nullable ErrorPolicy errorPolicy,
    boolean asynchronous,
    @Nullable Executor executor,
    @Nullable QueueLimit queueLimit,
    @Nullable ContextHook context,
    @Nullable Duration closeTimeout,
    int history,
    boolean copies,
    @Nullable ArgumentCopier copier,
    boolean statistics,
    int maxNesting,
    @Nullable Clock clock,
    @Nullable BusHooks hooks) {
  public static final BusSettings DEFAULTS =
      new BusSettings(
          "default", false, null, null, false, null, null, null, null, 0, false, null, false, 0,
          null, null);

  public BusSettings named(String other) {
    return new BusSettings(
        other,
        lenient,
        customSyntax,
        errorPolicy,
        asynchronous,
        executor,
        queueLimit,
        context,
        closeTimeout,
        history,
        copies,
        copier,
        statistics,
        maxNesting,
        clock,
        hooks);
  }

  public NameSyntax syntax() {
    return customSyntax != null ? customSyntax : NameSyntax.STANDARD;
  }

  @Override
  public ErrorPolicy errorPolicy() {
    return errorPolicy != null ? errorPolicy : ErrorPolicy.RETHROW;
  }

  @Override
  public QueueLimit queueLimit() {
    return queueLimit != null ? queueLimit : new QueueLimit(8192, QueueLimit.WhenFull.BLOCK);
  }

  @Override
  public Duration closeTimeout() {
    return closeTimeout != null ? closeTimeout : Duration.ofSeconds(5);
  }

  @Override
  public ArgumentCopier copier() {
    return copier != null ? copier : ArgumentCopier.STANDARD;
  }

  @Override
  public Clock clock() {
    return clock != null ? clock : Clock.systemUTC();
  }

  public @Nullable ListenerObserver observer() {
    return hooks == null ? null : hooks.observer();
  }

  public @Nullable TransactionHook transactions() {
    return hooks == null ? null : hooks.transactions();
  }

  /** Returns the segments of a declared name. */
  public List<String> segments(Row<?, ?> row) {
    return customSyntax == null ? row.segments() : customSyntax.andStandard().name(row.name());
  }

  /** Returns a declared name as it is written on this bus. */
  public String spelt(Row<?, ?> row) {
    return customSyntax == null ? row.name() : customSyntax.join(segments(row));
  }

  /** Tells whether the history takes an event. */
  public boolean keeps(Row<?, ?> row) {
    return history > 0 || row.has(Row.STICKY);
  }

  /** Tells whether {@code emit()} queues an event. */
  public boolean queues(Row<?, ?> row) {
    return asynchronous && !row.has(Row.ANSWERS);
  }

  /** Names the bus in a message. */
  @Override
  public String toString() {
    return "Bus '" + name + "'";
  }
}
