package dev.belfry.events;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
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

  private @Nullable String identity;

  private volatile boolean paused;
  private volatile boolean closing;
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
    return part(() -> identity, () -> identity = UUID.randomUUID().toString());
  }

  private <T> T part(Supplier<@Nullable T> existing, Supplier<T> install) {
    synchronized (lock) {
      T known = existing.get();
      return known != null ? known : install.get();
    }
  }

  /** Tells whether nothing about the bus itself keeps its events from the tuned path. */
  boolean isPlain() {
    return !closing && !paused && !settings.copies && meters == null && nesting == null;
  }

  private void retune() {
    synchronized (lock) {
      routes.declared().forEach(Route::changed);
    }
  }

  boolean isPaused() {
    return paused;
  }

  void setPaused(boolean paused) {
    synchronized (lock) {
      this.paused = paused;
      retune();
    }
  }

  /** Tells whether {@link #close} has stopped waiting for queued events. */
  boolean isClosed() {
    return closed;
  }

  /**
   * Refuses an emit of the named event, or else a subscription, on a closed bus. While the queues
   * drain, their listeners may still do both.
   */
  void checkOpen(@Nullable String event) {
    if (closing && (closed || queues == null || !queues.isWorker())) {
      throw new IllegalStateException(
          this
              + " is closed, so "
              + (event == null
                  ? "it takes no more listeners."
                  : "'" + event + "' was not emitted."));
    }
  }

  List<Event<?>> close(Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    synchronized (lock) {
      closing = true;
      retune();
    }
    Queues draining = queues;
    boolean drained = draining == null || draining.drain(deadline);
    closed = true;
    List<Event<?>> left = draining == null ? List.of() : draining.abandonAll();
    listeners.all(null).forEach(Registration::end);
    if (draining != null) {
      draining.shutDown(deadline);
    }
    if (!drained || !left.isEmpty()) {
      Map<String, Long> counts =
          left.stream()
              .collect(Collectors.groupingBy(Event::name, TreeMap::new, Collectors.counting()));
      Failures.warn(
          this
              + " was closed "
              + (left.isEmpty()
                  ? "while a listener was still running."
                  : "with events undelivered: " + counts + "."));
    }
    return left;
  }

  @Override
  public String toString() {
    return "Bus '" + settings.name + "'";
  }
}
