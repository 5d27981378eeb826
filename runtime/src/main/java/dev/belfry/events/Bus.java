package dev.belfry.events;

import dev.belfry.checks.Require;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.names.NameSyntax;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Carries the events of any number of schemas, and offers them by name.
 *
 * <pre>{@code
 * Bus bus = Bus.create();
 * OrderEventsEmitter orders = OrderEventsEmitter.of(bus);
 * bus.on("order.**", event -> log(event.name(), event.args()));
 * bus.emit("order.placed", order);   // the same as orders.emit().placed(order)
 * }</pre>
 *
 * <p>A name is segments joined by {@code .} or {@code /}. In a pattern {@code *} is one segment,
 * {@code **} is zero or more, and commas separate alternatives. Unless the bus is {@linkplain
 * Builder#lenient lenient}, a name that no schema declares throws {@link UnknownEventException}.
 */
public final class Bus implements AutoCloseable {
  final Hub hub;
  final Map<Class<?>, Emitter<?>> emitters = new ConcurrentHashMap<>();

  /** Whether events emitted through this object are copied. */
  final boolean copies;

  /** The same bus with the other say on copies. Guarded by the hub's lock. */
  private volatile @Nullable Bus twin;

  /** Null unless this is a {@link #view}. */
  final @Nullable Lease lease;

  private Bus(Hub hub, boolean copies, @Nullable Lease lease) {
    this.lease = lease;
    this.hub = hub;
    this.copies = copies;
  }

  /** Makes a strict, synchronous bus. */
  public static Bus create() {
    return of(new Settings());
  }

  /** Starts on a bus with other settings. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the bus's name, which listeners see as {@link Event#channel()}. */
  public String name() {
    return hub.settings.name;
  }

  /** Returns the schemas that have an emitter on this bus. */
  public List<Schema> schemas() {
    return hub.routes.schemas();
  }

  /** Listens to the events that match a pattern, also those of schemas attached later. */
  public Subscription on(String pattern, Consumer<? super Event<?>> listener) {
    return on(pattern, ListenOptions.defaults(), listener);
  }

  /** Like {@link #on(String, Consumer)}, with options. */
  public Subscription on(
      String pattern, ListenOptions options, Consumer<? super Event<?>> listener) {
    return listen(hub.routes.pattern(pattern), options, listener, false);
  }

  /** Listens to the next event that matches a pattern, and no more. */
  public Subscription once(String pattern, Consumer<? super Event<?>> listener) {
    return once(pattern, ListenOptions.defaults(), listener);
  }

  /** Like {@link #once(String, Consumer)}, with options. */
  public Subscription once(
      String pattern, ListenOptions options, Consumer<? super Event<?>> listener) {
    return listen(hub.routes.pattern(pattern), options, listener, true);
  }

  Subscription listen(
      NamePattern pattern,
      ListenOptions options,
      Consumer<? super Event<?>> listener,
      boolean once) {
    return hub.listeners.addConsumer(
        null, new Registration(this, listener, false, pattern, options, once));
  }

  private Subscription own(Subscription hook) {
    return lease == null ? hook : lease.holdHook(hook);
  }

  /**
   * Returns this same bus as one that can be closed on its own, for code that comes and goes. A
   * view can remove only what came through it or its emitters: listeners, kept events and a pause.
   *
   * <p>Closing it lets the queued events of its listeners through, as closing a bus does, and then
   * removes them. It also ends its pause and its own views, and forgets the schemas that only it
   * has used. The bus stays open.
   *
   * @throws IllegalStateException if this is a view that is closed
   */
  public Bus view() {
    return new Bus(hub, copies, Lease.open(hub, lease));
  }

  /**
   * Emits an event by name, or several whose names are separated by commas. The arguments are
   * checked against each event's parameters before any listener runs; a varargs parameter takes one
   * array. What a listener throws is thrown as it is, even a checked exception.
   *
   * @return the answers of the listeners; for an event that returns a stage, one future of them all
   */
  public Results<Object> emit(String name, @Nullable Object... args) {
    return EmitByName.now(this, name, args);
  }

  /** Like {@link #emit}, but queues the event. The future completes when every listener has. */
  public CompletableFuture<Results<Object>> emitAsync(String name, @Nullable Object... args) {
    return EmitByName.queued(this, name, args);
  }

  /**
   * Returns this same bus as one that does, or does not, {@linkplain Builder#copies copy} what is
   * emitted through it: {@code bus.withCopies(true).emit("cart.changed", cart)}.
   */
  public Bus withCopies(boolean copies) {
    if (copies == this.copies) {
      return this;
    }
    Bus known = twin;
    if (known != null) {
      return known;
    }
    synchronized (hub.lock) {
      if (twin == null) {
        Bus made = new Bus(hub, copies, lease);
        made.twin = this;
        twin = made;
      }
      return twin;
    }
  }

  /** Returns the kept events that match a pattern, oldest first. See {@link Builder#history}. */
  public List<Event<?>> history(String pattern) {
    return hub.history().find(matcher(pattern)).stream()
        .<Event<?>>map(kept -> kept.forListener(true))
        .toList();
  }

  /** Tells whether the bus has kept an event that matches a pattern. */
  public boolean hasFired(String pattern) {
    return !hub.history().find(matcher(pattern)).isEmpty();
  }

  /** Forgets the kept events that match a pattern, sticky ones too. {@code **} forgets them all. */
  public void clearHistory(String pattern) {
    hub.history().clear(matcher(pattern), lease);
  }

  private Predicate<Route<?, ?>> matcher(String pattern) {
    NamePattern parsed = hub.routes.pattern(pattern);
    return route -> parsed.matches(route.segments);
  }

  /**
   * Drops every emit until {@link #resume}. Its {@link Results#dropped results} say so, and its
   * future fails with {@link EventDroppedException}. What is already queued is still delivered.
   */
  public void pause() {
    hub.pause(lease);
  }

  /** Delivers emits again. */
  public void resume() {
    hub.resume(lease);
  }

  /** Counts the deliveries that were dropped: by a queue, an executor, a pause or a close. */
  public long droppedCount() {
    return hub.dropped.get();
  }

  /**
   * Returns the statistics of each event, by name. Past 1,024 names, undeclared ones are counted
   * together under {@code *}.
   *
   * @throws IllegalStateException if the bus was built without {@link Builder#statistics}
   */
  public Map<String, EventStatistics> statistics() {
    if (hub.meters == null) {
      throw new IllegalStateException(this + " keeps no statistics. Build it with statistics().");
    }
    return hub.meters.read();
  }

  /**
   * Removes the typed listeners of the events that match a pattern, and the listeners by pattern
   * that hear nothing else. A listener with a wider pattern stays.
   */
  public void off(String pattern) {
    hub.listeners.remove(null, hub.routes.pattern(pattern), lease);
  }

  /**
   * Removes a listener wherever it is subscribed, or an object's {@code @On} methods. Pass the very
   * object that was subscribed: each evaluation of {@code audit::record} makes a new one.
   *
   * @return whether it was subscribed
   */
  public boolean off(Object listener) {
    return hub.listeners.removeListener(null, listener, lease);
  }

  /**
   * Removes every listener of events. Error listeners and their siblings stay, and so do bridges.
   */
  public void off() {
    hub.listeners.removable(null, lease).forEach(Registration::end);
  }

  /** Counts the listeners that hear some event which the pattern matches. */
  public int listenerCount(String pattern) {
    return hub.listeners.count(null, hub.routes.pattern(pattern));
  }

  /** Describes the listeners that an emit of this name would reach, in the order it would. */
  public List<ListenerInfo> listeners(String name) {
    return hub.listeners.reachedBy(hub.routes.named(hub.settings.syntax().name(name)));
  }

  /**
   * Hears each exception that a listener throws, before the {@link ErrorPolicy} applies. What an
   * error listener throws is logged, and failures that it causes by emitting do not come back to
   * it.
   */
  public Subscription onError(Consumer<? super ListenerFailure> listener) {
    return own(hub.failures().listeners.add(listener));
  }

  /** Tells the error listeners, or else the log, of a failure that an integration has met. */
  public void report(ListenerFailure failure) {
    hub.failures().report(Require.present(failure, "failure"), false);
  }

  /** Hears each event that is delivered when it has no listener. */
  public Subscription onUnheard(Consumer<? super Event<?>> listener) {
    return own(hub.unheard().add(listener));
  }

  /** Hears of each listener that is added from now on. */
  public Subscription onListenerAdded(Consumer<? super ListenerInfo> listener) {
    return own(hub.listenerAdded().add(listener));
  }

  /** Hears of each listener that is closed, removed, or spent by a {@code once}. */
  public Subscription onListenerRemoved(Consumer<? super ListenerInfo> listener) {
    return own(hub.listenerRemoved().add(listener));
  }

  /**
   * Waits until no event is queued or being delivered from a queue, and leaves the bus open. A
   * stage that a listener has returned is waited for only if its event is sequential.
   *
   * @return false if the time ran out first, or the thread was interrupted
   * @throws IllegalStateException on a thread that is delivering this bus's queued events, which
   *     would wait for itself
   */
  public boolean awaitIdle(Duration limit) {
    long deadline = Drain.deadline(Require.notNegative(limit, "time limit"));
    if (hub.queues().isWorker()) {
      throw new IllegalStateException(
          this + " cannot become idle while this thread waits, because it runs one of its queues.");
    }
    return new Drain(List.of(hub.queues()), task -> true).awaitInterruptibly(deadline);
  }

  /** Closes the bus as {@link #close(Duration)} does, with the {@link Builder#closeTimeout}. */
  @Override
  public void close() {
    close(hub.settings.closeTimeout());
  }

  /**
   * Refuses further emits, waits for queued events, and then removes every listener and ends the
   * bus's own threads. An executor that was passed in is not shut down. A {@linkplain #view view}
   * does this for its own listeners alone. An interrupt ends the wait only if no queue has moved
   * for a second, and the thread keeps it.
   *
   * @return the events that some listener was still owed at the end, which are also counted,
   *     reported and logged
   */
  public List<Event<?>> close(Duration limit) {
    Duration checked = Require.notNegative(limit, "time limit");
    return lease == null
        ? Closing.buses(List.of(hub), checked)
        : new Closing(hub, lease, List.of()).close("its listener's view was closed first", checked);
  }

  @Override
  public String toString() {
    return hub.toString();
  }

  /** The settings of a bus. One builder can make many buses. */
  public static final class Builder {
    final Settings settings = new Settings();

    private Builder() {}

    /** Names the bus. The default is {@code default}. */
    public Builder name(String name) {
      settings.name = Require.text(name, "bus's name");
      return this;
    }

    /** Accepts any well-formed name, with any arguments, beside those that schemas declare. */
    public Builder lenient() {
      settings.lenient = true;
      return this;
    }

    /**
     * Splits the names and patterns given to the bus at each of these characters, in place of
     * {@code .} and {@code /}. With {@code ":"} the event {@code order.placed} is emitted as {@code
     * order:placed}. Emitters take both spellings.
     */
    public Builder separators(String separators) {
      settings.syntax = NameSyntax.of(separators);
      return this;
    }

    /** Sets what happens when a listener throws. The default is {@link ErrorPolicy#RETHROW}. */
    public Builder errorPolicy(ErrorPolicy errorPolicy) {
      settings.errorPolicy = Require.present(errorPolicy, "error policy");
      return this;
    }

    /**
     * Makes {@code emit()} queue void events. Those with answers, and {@code collect()}, do not.
     */
    public Builder asynchronous() {
      settings.asynchronous = true;
      return this;
    }

    /** Delivers queued events on this executor, still in order, and not on a daemon thread. */
    public Builder executor(Executor executor) {
      settings.executor = Require.present(executor, "executor");
      return this;
    }

    /**
     * Bounds the bus's queue, and that of each listener with an executor and of each subscriber to
     * a publisher. The default is 8,192 events and {@link Overflow#BLOCK}.
     */
    public Builder queue(int capacity, Overflow overflow) {
      settings.capacity = Require.positive(capacity, "queue's capacity");
      settings.overflow = Require.present(overflow, "overflow");
      return this;
    }

    /** Carries context to listeners on other threads. Of several hooks, the first is outermost. */
    public Builder context(ContextHook hook) {
      Require.present(hook, "context hook");
      ContextHook earlier = settings.context;
      settings.context =
          earlier == null
              ? hook
              : () -> {
                UnaryOperator<Runnable> outer = earlier.capture();
                UnaryOperator<Runnable> inner = hook.capture();
                return call -> outer.apply(inner.apply(call));
              };
      return this;
    }

    /**
     * Sets how long queued events are waited for when the bus, a view, a plugin or the JVM ends.
     * The default is 5 seconds.
     */
    public Builder closeTimeout(Duration limit) {
      settings.closeTimeout = Require.notNegative(limit, "time limit");
      return this;
    }

    /** Keeps the last {@code size} events of the bus. By default it keeps only sticky ones. */
    public Builder history(int size) {
      settings.history = size == 0 ? 0 : Require.positive(size, "history's size");
      return this;
    }

    /** Keeps every event until it is cleared, however much memory that takes. */
    public Builder unlimitedHistory() {
      return history(Integer.MAX_VALUE);
    }

    /** Gives each listener, and the history, its own copy of the arguments as they were emitted. */
    public Builder copies() {
      settings.copies = true;
      return this;
    }

    /** Sets how arguments are copied, when they are. The default is {@link Copier#standard}. */
    public Builder copier(Copier copier) {
      settings.copier = Require.present(copier, "copier");
      return this;
    }

    /** Keeps {@link Bus#statistics statistics} for each event. */
    public Builder statistics() {
      settings.statistics = true;
      return this;
    }

    /**
     * Limits how deep emits made by listeners may nest, queued ones too. The emit that goes deeper
     * throws an {@link IllegalStateException} that spells out the cycle.
     */
    public Builder maxNesting(int depth) {
      settings.maxNesting = Require.positive(depth, "depth");
      return this;
    }

    /** Sets the clock of the history and the statistics. */
    public Builder clock(Clock clock) {
      settings.clock = Require.present(clock, "clock");
      return this;
    }

    /** Makes a bus with these settings. */
    public Bus build() {
      return of(settings.copy());
    }
  }

  static Bus of(Settings settings) {
    return new Bus(new Hub(settings), settings.copies, null);
  }
}
