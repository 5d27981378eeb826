package dev.belfry.events;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What stands behind a {@link Bus}: its settings, its state, its parts, and the one lock that they
 * share. A part that a plain bus does not need is made on first use.
 */
final class Hub {
  /** Guards every change to who hears what. No listener runs under it. */
  final Object lock = new Object();

  final Settings settings;

  final Routes routes = new Routes(this);
  final Listeners listeners = new Listeners(this);
  final AtomicLong dropped = new AtomicLong();
  final @Nullable Meters meters;
  final @Nullable NestingGuard nesting;

  volatile @Nullable Hooks<ListenerInfo> listenerAdded;
  volatile @Nullable Hooks<ListenerInfo> listenerRemoved;
  volatile @Nullable Hooks<Event<?>> unheard;
  private volatile @Nullable Failures failures;
  private volatile @Nullable History history;
  private volatile @Nullable Queues queues;

  private volatile @Nullable String identity;
  private final AtomicLong eventIds = new AtomicLong();

  /** The views that have paused the bus, and null if it has itself. Guarded by the lock. */
  private final List<@Nullable Lease> pausers = new ArrayList<>();

  private volatile boolean paused;

  /** Once closing has begun: the buses whose queued listeners may still emit here. */
  private volatile @Nullable List<Queues> closing;

  private volatile boolean closed;

  Hub(Settings settings) {
    this.settings = settings;

    meters = settings.statistics ? new Meters(settings.clock()) : null;
    nesting = settings.maxNesting > 0 ? new NestingGuard(settings.maxNesting) : null;
  }

  Failures failures() {
    Failures known = failures;
    return known != null
        ? known
        : part(() -> failures, () -> failures = new Failures(settings.errorPolicy));
  }

  History history() {
    History known = history;
    return known != null ? known : part(() -> history, () -> history = new History(this));
  }

  Queues queues() {
    Queues known = queues;
    return known != null ? known : part(() -> queues, () -> queues = new Queues(settings));
  }

  Hooks<ListenerInfo> listenerAdded() {
    return part(() -> listenerAdded, () -> listenerAdded = new Hooks<>("onListenerAdded"));
  }

  Hooks<ListenerInfo> listenerRemoved() {
    return part(() -> listenerRemoved, () -> listenerRemoved = new Hooks<>("onListenerRemoved"));
  }

  Hooks<Event<?>> unheard() {
    Hooks<Event<?>> hooks = part(() -> unheard, () -> unheard = new Hooks<>("onUnheard"));
    retune();
    return hooks;
  }

  String identity() {
    String known = identity;
    return known != null
        ? known
        : part(() -> identity, () -> identity = UUID.randomUUID().toString());
  }

  String nextEventId() {
    return identity() + "-" + eventIds.incrementAndGet();
  }

  private <T> T part(Supplier<@Nullable T> existing, Supplier<T> install) {
    synchronized (lock) {
      T known = existing.get();
      return known != null ? known : install.get();
    }
  }

  /** Tells whether nothing about the bus itself keeps its events from the tuned path. */
  boolean isPlain() {
    return closing == null && !paused && !settings.copies && meters == null && nesting == null;
  }

  private void retune() {
    synchronized (lock) {
      routes.declared().forEach(Route::changed);
    }
  }

  boolean isPaused() {
    return paused;
  }

  void pause(@Nullable Lease through) {
    synchronized (lock) {
      if (through != null) {
        through.checkOpen();
      }
      if (!pausers.contains(through)) {
        pausers.add(through);
      }
      paused = true;
      retune();
    }
  }

  /** Ends every pause, or through a view only those that came through it. */
  void resume(@Nullable Lease through) {
    synchronized (lock) {
      if (pausers.removeIf(pauser -> through == null || through.covers(pauser))) {
        paused = !pausers.isEmpty();
        retune();
      }
    }
  }

  /** Begins to close: from now on only the listeners that drain these queues may use the bus. */
  void refuseAllBut(List<Queues> draining) {
    synchronized (lock) {
      if (closing == null) {
        closing = draining;
        retune();
      }
    }
  }

  void markClosed() {
    closed = true;
  }

  /** Tells whether closing has stopped waiting for queued events. */
  boolean isClosed() {
    return closed;
  }

  /** Refuses an emit of the named event, or else a subscription, on a closed bus. */
  void checkOpen(@Nullable String event) {
    List<Queues> draining = closing;
    if (draining != null && (closed || draining.stream().noneMatch(Queues::isWorker))) {
      throw refusal(event);
    }
  }

  IllegalStateException refusal(@Nullable String event) {
    return new IllegalStateException(
        this
            + " is closed, so "
            + (event == null ? "it takes no more listeners." : "'" + event + "' was not emitted."));
  }

  @Override
  public String toString() {
    return "Bus '" + settings.name + "'";
  }
}
