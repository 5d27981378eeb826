package dev.belfry.events;

import dev.belfry.events.copy.ArgumentCopier;
import dev.belfry.events.handle.BusHandle;
import dev.belfry.events.handle.EmitByName;
import dev.belfry.events.handle.EventSelection;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.names.NameSyntax;
import dev.belfry.events.queue.Drain;
import dev.belfry.events.queue.QueueGroup;
import dev.belfry.events.queue.QueueLimit;
import dev.belfry.events.report.BusReporter;
import dev.belfry.events.report.Hooks;
import dev.belfry.events.setup.BusHooks;
import dev.belfry.events.setup.BusSettings;
import dev.belfry.spi.DispatchTable;
import dev.belfry.support.Require;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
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
 * Builder#lenient lenient}, a name that no schema declares throws {@link UnknownEventException}. A
 * malformed name or pattern throws {@link IllegalArgumentException}.
 */
public final class Bus implements AutoCloseable {
  final BusHandle handle;

  // Set under the handle's lock. Many buses have one emitter, which needs no map.
  private volatile @Nullable Emitter<?> firstEmitter;
  private volatile @Nullable Map<Class<?>, Emitter<?>> otherEmitters;

  /** The same bus with the other say on copies. */
  private volatile @Nullable Bus twin;

  Bus(BusHandle handle) {
    this.handle = handle;
  }

  /**
   * Makes a plain bus with its first emitter, which takes no lock while nobody else has the bus.
   */
  Bus(DispatchTable schema, Emitter<?> emitter) {
    this.handle = new BusHandle(BusSettings.DEFAULTS, schema);
    this.firstEmitter = emitter;
  }

  /**
   * Makes a bus that delivers on the emitting thread, and takes only names that a schema declares.
   */
  public static Bus create() {
    return new Bus(new BusHandle(BusSettings.DEFAULTS));
  }

  /** Returns a builder, for a bus with other settings. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the bus's name, which listeners see as {@link Event#channel()}. */
  public String name() {
    return handle.settings().name();
  }

  /** Returns the schemas that have an emitter on this bus. */
  public List<Schema> schemas() {
    return handle.registry().schemas(null).stream().map(DispatchTable::describe).toList();
  }

  /**
   * Listens to the events that match a pattern, also those of schemas attached later.
   *
   * @throws UnknownEventException if the pattern has a plain name that no schema declares
   * @throws IllegalStateException if the bus or this view of it is closed
   */
  public Subscription on(String pattern, Consumer<? super Event<?>> listener) {
    return on(pattern, ListenOptions.defaults(), listener);
  }

  /**
   * Like {@link #on(String, Consumer)}, with options. With a {@linkplain ListenOptions#replay
   * replay} and no executor, it blocks until the listener has heard the kept events.
   *
   * @throws UnknownEventException if the pattern has a plain name that no schema declares
   * @throws IllegalStateException if the bus or this view of it is closed
   */
  public Subscription on(
      String pattern, ListenOptions options, Consumer<? super Event<?>> listener) {
    return events().listen(pattern, entry(listener, options, false));
  }

  /**
   * Listens to the next event that matches a pattern, and no more.
   *
   * @throws UnknownEventException if the pattern has a plain name that no schema declares
   * @throws IllegalStateException if the bus or this view of it is closed
   */
  public Subscription once(String pattern, Consumer<? super Event<?>> listener) {
    return once(pattern, ListenOptions.defaults(), listener);
  }

  /**
   * Like {@link #once(String, Consumer)}, with options.
   *
   * @throws UnknownEventException if the pattern has a plain name that no schema declares
   * @throws IllegalStateException if the bus or this view of it is closed
   */
  public Subscription once(
      String pattern, ListenOptions options, Consumer<? super Event<?>> listener) {
    return events().listen(pattern, entry(listener, options, true));
  }

  /**
   * Subscribes the {@code @On} methods of an object's own class, inherited ones included. {@link
   * #off(Object)} undoes it, as does closing the result.
   *
   * <p>While any of its methods listens through this bus or view, registering the object there
   * again changes nothing, and the result stands for those methods.
   *
   * @throws IllegalArgumentException if the object has no {@code @On} method, or has one for which
   *     no generated code is found, as in an anonymous class
   * @throws IllegalStateException if the bus or this view of it is closed
   */
  public Subscription register(Object listener) {
    return Registration.of(Require.present(listener, "listener"), this);
  }

  @Nullable Emitter<?> emitter(Class<?> type) {
    Emitter<?> first = firstEmitter;
    Map<Class<?>, Emitter<?>> others = otherEmitters;
    return type.isInstance(first) ? first : others == null ? null : others.get(type);
  }

  /** Keeps an emitter, and returns null; or else returns the one of its class that came first. */
  @Nullable Emitter<?> adopt(Emitter<?> emitter) {
    synchronized (handle) {
      Emitter<?> known = emitter(emitter.getClass());
      if (firstEmitter == null) {
        firstEmitter = emitter;
      } else if (known == null) {
        otherEmitters = otherEmitters != null ? otherEmitters : new ConcurrentHashMap<>();
        otherEmitters.put(emitter.getClass(), emitter);
      }
      return known;
    }
  }

  ListenerEntry entry(Object listener, ListenOptions options, boolean once) {
    if (Require.present(options, "options").afterCommit
        && handle.settings().transactions() == null) {
      throw new IllegalStateException(
          this
              + " knows of no transactions, so no listener can wait for a commit. Build it with transactions(hook).");
    }
    ListenerEntry entry =
        new ListenerEntry(
                handle.registry(), handle.view(), listener, options.order, once, options.replay)
            .named(options.name)
            .afterCommit(options.afterCommit);
    if (options.executor != null || options.asynchronous) {
      BusHooks hooks = handle.settings().hooks();
      Executor on =
          options.executor == null && hooks != null ? hooks.listenerExecutor() : options.executor;
      return entry.through(handle.parts().queues().on(on, options.concurrency));
    }
    Require.that(
        options.concurrency == 1,
        "A listener with a concurrency needs threads. Add executor(pool) or asynchronous().");
    return entry;
  }

  private EventSelection events() {
    return new EventSelection(handle, null);
  }

  private BusReporter reporter() {
    return handle.parts().reporter();
  }

  private <T> Subscription hook(Hooks<T> hooks, Consumer<? super T> listener) {
    return handle.registry().addHook(hooks, listener, handle.view());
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
    return new Bus(handle.openView());
  }

  /**
   * Emits an event by name, or several whose names are separated by commas. The arguments are
   * checked against each event's parameters before any listener runs; a varargs parameter takes one
   * array.
   *
   * <p>It returns when the listeners have run, and throws what they throw as the {@link
   * ErrorPolicy} says, even a checked exception. An {@linkplain Builder#asynchronous asynchronous}
   * bus queues a void event instead, and blocks only while its queue is full.
   *
   * @return the answers of the listeners; for an event that returns a stage, one future of them all
   * @throws UnknownEventException if no schema declares a name
   * @throws IllegalArgumentException if the arguments do not fit an event, or cannot be copied
   * @throws EventDroppedException if the event must join a queue that is full, and cannot wait
   * @throws IllegalStateException if the bus is closed, or emits are nested too deeply
   */
  public Results<Object> emit(String name, @Nullable Object... args) {
    return EmitByName.now(handle, name, args);
  }

  /**
   * Like {@link #emit}, but queues the event, and blocks only while the queue is full. The future
   * completes when every listener has finished. It fails if one of them does, or if the event is
   * dropped.
   *
   * @throws UnknownEventException if no schema declares a name
   * @throws IllegalArgumentException if the arguments do not fit an event, or cannot be copied
   * @throws EventDroppedException if the event must join a queue that is full, and cannot wait
   * @throws IllegalStateException if the bus is closed, or emits are nested too deeply
   */
  public CompletableFuture<Results<Object>> emitAsync(String name, @Nullable Object... args) {
    return EmitByName.queued(handle, name, args);
  }

  /**
   * Returns this same bus as one that does, or does not, {@linkplain Builder#copies copy} what is
   * emitted through it: {@code bus.withCopies(true).emit("cart.changed", cart)}.
   */
  public Bus withCopies(boolean copies) {
    if (copies == handle.copies()) {
      return this;
    }
    Bus known = twin;
    if (known != null) {
      return known;
    }
    synchronized (handle) {
      if (twin == null) {
        Bus made = new Bus(handle.withCopies(copies));
        made.twin = this;
        twin = made;
      }
      return twin;
    }
  }

  /**
   * Returns the kept events that match a pattern, oldest first. See {@link Builder#history}.
   *
   * @throws UnknownEventException if the pattern has a plain name that no schema declares
   */
  public List<Event<?>> history(String pattern) {
    return events().history(pattern);
  }

  /**
   * Tells whether the bus has kept an event that matches a pattern.
   *
   * @throws UnknownEventException if the pattern has a plain name that no schema declares
   */
  public boolean hasFired(String pattern) {
    return events().hasFired(pattern);
  }

  /**
   * Forgets the kept events that match a pattern, sticky ones too. {@code **} forgets them all.
   *
   * @throws UnknownEventException if the pattern has a plain name that no schema declares
   */
  public void clearHistory(String pattern) {
    events().clearHistory(pattern);
  }

  /**
   * Drops every emit until {@link #resume}. Its {@link Results#dropped results} say so, and its
   * future fails with {@link EventDroppedException}. What is already queued is still delivered.
   *
   * @throws IllegalStateException if this is a view that is closed
   */
  public void pause() {
    handle.registry().pause(handle.view());
  }

  /** Delivers emits again. A {@linkplain #view view} ends only the pauses that came through it. */
  public void resume() {
    handle.registry().resume(handle.view());
  }

  /** Counts the deliveries that were dropped: by a queue, an executor, a pause or a close. */
  public long droppedCount() {
    return reporter().droppedCount();
  }

  /**
   * Returns the statistics of each event, by name. Past 1,024 names, undeclared ones are counted
   * together under {@code *}.
   *
   * @throws IllegalStateException if the bus was built without {@link Builder#statistics}
   */
  public Map<String, EventStatistics> statistics() {
    return reporter().statistics().orElseThrow(this::noStatistics);
  }

  /**
   * Returns the statistics of one event, which are all zero for a name that the bus has not met.
   *
   * @throws IllegalStateException if the bus was built without {@link Builder#statistics}
   */
  public EventStatistics statistics(String name) {
    return reporter().statistics(Require.present(name, "name")).orElseThrow(this::noStatistics);
  }

  private IllegalStateException noStatistics() {
    return new IllegalStateException(this + " keeps no statistics. Build it with statistics().");
  }

  /**
   * Removes the typed listeners of the events that match a pattern, and the listeners by pattern
   * that hear nothing else. A listener with a wider pattern stays.
   *
   * @throws UnknownEventException if the pattern has a plain name that no schema declares
   */
  public void off(String pattern) {
    events().removeMatching(pattern);
  }

  /**
   * Removes a listener wherever it is subscribed, or an object's {@code @On} methods. Pass the very
   * object that was subscribed: each evaluation of {@code audit::record} makes a new one.
   *
   * @return whether it was subscribed
   */
  public boolean off(Object listener) {
    return events().remove(Require.present(listener, "listener"))
        || Registration.undo(listener, handle);
  }

  /**
   * Removes every listener of events. Bridges stay, and so do the hooks, such as {@link #onError}.
   */
  public void off() {
    events().remove(null);
  }

  /**
   * Counts the listeners that hear some event which the pattern matches.
   *
   * @throws UnknownEventException if the pattern has a plain name that no schema declares
   */
  public int listenerCount(String pattern) {
    return events().listenerCount(pattern);
  }

  /**
   * Describes the listeners that an emit of this name would reach, in the order it would.
   *
   * @throws UnknownEventException if no schema declares the name
   */
  public List<ListenerInfo> listeners(String name) {
    return events().listeners(name);
  }

  /**
   * Hears each exception that a listener throws, before the {@link ErrorPolicy} applies. What an
   * error listener throws is logged, and failures that it causes by emitting do not come back to
   * it.
   *
   * @throws IllegalStateException if this is a view that is closed
   */
  public Subscription onError(Consumer<? super ListenerFailure> listener) {
    return hook(reporter().errors(), listener);
  }

  /**
   * Tells the error listeners, or else the log, of a failure that an integration has met.
   *
   * <p>For integrations. An application has no need of it.
   */
  public void report(ListenerFailure failure) {
    reporter().report(Require.present(failure, "failure"), false);
  }

  /**
   * Hears each event that is delivered when it has no listener.
   *
   * @throws IllegalStateException if this is a view that is closed
   */
  public Subscription onUnheard(Consumer<? super Event<?>> listener) {
    handle.registry().watchUnheard();
    return hook(reporter().unheard(), listener);
  }

  /**
   * Hears of the schema of each emitter that is made from now on, so of one schema maybe several
   * times.
   *
   * <p>For integrations. An application has no need of it.
   *
   * @throws IllegalStateException if this is a view that is closed
   */
  public Subscription onSchemaAdded(Consumer<? super Schema> listener) {
    return hook(reporter().schemas(), listener);
  }

  /**
   * Hears of each listener that is added from now on.
   *
   * @throws IllegalStateException if this is a view that is closed
   */
  public Subscription onListenerAdded(Consumer<? super ListenerInfo> listener) {
    return hook(reporter().added(), listener);
  }

  /**
   * Hears of each listener that is closed, removed, or spent by a {@code once}.
   *
   * @throws IllegalStateException if this is a view that is closed
   */
  public Subscription onListenerRemoved(Consumer<? super ListenerInfo> listener) {
    return hook(reporter().removed(), listener);
  }

  /**
   * Blocks until no event is queued or being delivered from a queue, and leaves the bus open. A
   * stage that a listener has returned is waited for only if its event is sequential.
   *
   * @return false if the time ran out first, or the thread was interrupted
   * @throws IllegalStateException on a thread that is delivering this bus's queued events, which
   *     would wait for itself
   */
  public boolean awaitIdle(Duration limit) {
    long deadline = Drain.deadline(Require.notNegative(limit, "time limit"));
    QueueGroup queues = handle.parts().queues();
    if (queues.runsHere()) {
      throw new IllegalStateException(
          this + " cannot become idle while this thread waits, because it runs one of its queues.");
    }
    return Drain.ofAll(List.of(queues)).awaitInterruptibly(deadline);
  }

  /**
   * Closes the bus as {@link #close(Duration)} does, and blocks for the {@link
   * Builder#closeTimeout} at most.
   */
  @Override
  public void close() {
    close(handle.settings().closeTimeout());
  }

  /**
   * Refuses further emits, blocks until the queued events are delivered or the time is up, and then
   * removes every listener and ends the bus's own threads. An executor that was passed in is not
   * shut down. A {@linkplain #view view} does this for its own listeners alone. An interrupt ends
   * the wait only if no queue has moved for a second, and the thread keeps it.
   *
   * @return the events that some listener was still owed at the end, which are also counted,
   *     reported and logged
   * @throws IllegalArgumentException if the limit is negative
   */
  public List<Event<?>> close(Duration limit) {
    return handle.close(Require.notNegative(limit, "time limit"));
  }

  @Override
  public String toString() {
    return handle.settings().toString();
  }

  /**
   * The settings of a bus. One builder can make many buses.
   *
   * <pre>{@code
   * Bus bus = Bus.builder().asynchronous().queue(1_000, Overflow.FAIL).history(100).build();
   * }</pre>
   */
  public static final class Builder {
    private String name = BusSettings.DEFAULTS.name();
    private boolean lenient;
    private @Nullable NameSyntax syntax;
    private @Nullable ErrorPolicy errorPolicy;
    private boolean asynchronous;
    private @Nullable Executor executor;
    private @Nullable Executor listenerExecutor;
    private @Nullable QueueLimit queueLimit;
    private @Nullable ContextHook context;
    private @Nullable TraceHook trace;
    private @Nullable ListenerObserver observer;
    private @Nullable TransactionHook transactions;
    private @Nullable Duration closeTimeout;
    private int history;
    private boolean copies;
    private @Nullable ArgumentCopier copier;
    private boolean statistics;
    private int maxNesting;
    private @Nullable Clock clock;

    private Builder() {}

    /**
     * Names the bus. The default is {@code default}.
     *
     * @throws IllegalArgumentException if the name is blank
     */
    public Builder name(String name) {
      this.name = Require.text(name, "bus's name");
      return this;
    }

    /** Accepts any well-formed name, with any arguments, beside those that schemas declare. */
    public Builder lenient() {
      lenient = true;
      return this;
    }

    /**
     * Splits the names and patterns given to the bus at each of these characters, in place of
     * {@code .} and {@code /}. With {@code ":"} the event {@code order.placed} is emitted as {@code
     * order:placed}. Emitters take both spellings.
     *
     * @throws IllegalArgumentException if there is no character, or one that names or patterns need
     */
    public Builder separators(String separators) {
      syntax = NameSyntax.of(separators);
      return this;
    }

    /** Sets what happens when a listener throws. The default is {@link ErrorPolicy#RETHROW}. */
    public Builder errorPolicy(ErrorPolicy errorPolicy) {
      this.errorPolicy = Require.present(errorPolicy, "error policy");
      return this;
    }

    /**
     * Makes {@code emit()} queue an event that has no answer, and return at once. An event with
     * answers is still delivered on the emitting thread, as is any through {@code collect()}.
     */
    public Builder asynchronous() {
      asynchronous = true;
      return this;
    }

    /** Delivers queued events on this executor, still in order, and not on a daemon thread. */
    public Builder executor(Executor executor) {
      this.executor = Require.present(executor, "executor");
      listenerExecutor = null;
      return this;
    }

    /**
     * Runs {@linkplain ListenOptions#asynchronous asynchronous} listeners on another executor than
     * the bus's own queue. A later call of {@link #executor} sets both.
     */
    public Builder listenerExecutor(Executor executor) {
      listenerExecutor = Require.present(executor, "executor");
      return this;
    }

    /**
     * Bounds the bus's queue, and that of each listener with an executor and of each subscriber to
     * a publisher. The default is 8,192 events and {@link Overflow#BLOCK}.
     *
     * @throws IllegalArgumentException if the capacity is less than 1
     */
    public Builder queue(int capacity, Overflow overflow) {
      Require.positive(capacity, "queue's capacity");
      queueLimit =
          new QueueLimit(
              capacity, QueueLimit.WhenFull.valueOf(Require.present(overflow, "overflow").name()));
      return this;
    }

    /** Carries context to listeners on other threads. Of several hooks, the first is outermost. */
    public Builder context(ContextHook hook) {
      context = BusHooks.both(context, Require.present(hook, "context hook"));
      return this;
    }

    /**
     * Sets how long queued events are waited for when the bus, a view, a plugin or the JVM ends.
     * The default is 5 seconds.
     *
     * @throws IllegalArgumentException if the limit is negative
     */
    public Builder closeTimeout(Duration limit) {
      closeTimeout = Require.notNegative(limit, "time limit");
      return this;
    }

    /**
     * Keeps the last {@code size} events of the bus. By default it keeps only sticky ones.
     *
     * @throws IllegalArgumentException if the size is negative
     */
    public Builder history(int size) {
      history = size == 0 ? 0 : Require.positive(size, "history's size");
      return this;
    }

    /** Keeps every event until it is cleared, however much memory that takes. */
    public Builder unlimitedHistory() {
      return history(Integer.MAX_VALUE);
    }

    /** Gives each listener, and the history, its own copy of the arguments as they were emitted. */
    public Builder copies() {
      copies = true;
      return this;
    }

    /** Sets how arguments are copied, when they are. The default is {@link Copier#standard}. */
    public Builder copier(Copier copier) {
      this.copier = Require.present(copier, "copier").rules;
      return this;
    }

    /**
     * Carries a trace with each event, through queues, an outbox and a bridge.
     *
     * <p>For integrations, which supply the hook.
     */
    public Builder trace(TraceHook hook) {
      trace = Require.present(hook, "hook");
      return this;
    }

    /** Has each call of a listener observed. Typed emits then lose their direct calls. */
    public Builder observer(ListenerObserver observer) {
      this.observer = Require.present(observer, "observer");
      return this;
    }

    /**
     * Lets listeners wait {@linkplain ListenOptions#afterCommit for the emitter's commit}.
     *
     * <p>For integrations, which supply the hook.
     */
    public Builder transactions(TransactionHook hook) {
      transactions = Require.present(hook, "hook");
      return this;
    }

    /** Keeps {@link Bus#statistics statistics} for each event. */
    public Builder statistics() {
      statistics = true;
      return this;
    }

    /**
     * Limits how deep emits made by listeners may nest, queued ones too. The emit that goes deeper
     * throws an {@link IllegalStateException} that spells out the cycle.
     *
     * @throws IllegalArgumentException if the depth is less than 1
     */
    public Builder maxNesting(int depth) {
      maxNesting = Require.positive(depth, "depth");
      return this;
    }

    /** Sets the clock of the history and the statistics. */
    public Builder clock(Clock clock) {
      this.clock = Require.present(clock, "clock");
      return this;
    }

    /** Makes a bus with these settings. */
    public Bus build() {
      return new Bus(new BusHandle(settings()));
    }

    BusSettings settings() {
      BusHooks hooks =
          trace == null && observer == null && transactions == null && listenerExecutor == null
              ? null
              : new BusHooks(trace, observer, transactions, listenerExecutor);
      return new BusSettings(
          name,
          lenient,
          syntax,
          errorPolicy,
          asynchronous,
          executor,
          queueLimit,
          hooks == null ? context : BusHooks.both(context, trace),
          closeTimeout,
          history,
          copies,
          copier,
          statistics,
          maxNesting,
          clock,
          hooks);
    }
  }
}
