package dev.belfry.events;

import dev.belfry.checks.Require;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.names.NameSyntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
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
 * Builder#lenient lenient}, a name that no schema declares throws {@link UnknownEventException}.
 */
public final class Bus implements AutoCloseable {
  final Hub hub;
  final Map<Class<?>, Emitter<?>> emitters = new ConcurrentHashMap<>();

  private Bus(Hub hub) {
    this.hub = hub;
  }

  /** Makes a strict, synchronous bus. */
  public static Bus create() {
    return builder().build();
  }

  /** Starts on a bus with other settings. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the bus's name, which listeners see as {@link Event#channel()}. */
  public String name() {
    return hub.name;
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
    return hub.listeners.addConsumer(null, pattern, listener, options, once);
  }

  /**
   * Emits an event by name, or several whose names are separated by commas. The arguments are
   * checked against each event's parameters before any listener runs; a varargs parameter takes one
   * array. What a listener throws is thrown as it is, even a checked exception.
   *
   * @return the answers of the listeners
   */
  public Results<Object> emit(String name, @Nullable Object... args) {
    Require.present(args, "array of arguments (write (Object) null for one null argument)");
    Route<?, ?> route = hub.routes.exact(Require.present(name, "name"));
    return route != null ? deliver(route.event(args)) : emitEach(events(name, args));
  }

  private List<Event<?>> events(String names, @Nullable Object[] args) {
    List<Event<?>> events = new ArrayList<>();
    for (List<String> segments : hub.syntax.names(names)) {
      events.add(hub.routes.named(segments).event(args));
    }
    return events;
  }

  private static <P> Results<Object> deliver(Event<P> event) {
    return event.route.deliver(event);
  }

  private Results<Object> emitEach(List<Event<?>> events) {
    List<Object> answers = new ArrayList<>();
    Throwable failure = null;
    for (Event<?> event : events) {
      try {
        answers.addAll(deliver(event));
      } catch (Throwable thrown) {
        if (thrown instanceof Error || hub.failures.policy == ErrorPolicy.FAIL_FAST) {
          throw Failures.rethrow(failure == null ? thrown : Failures.combine(thrown, failure));
        }
        failure = Failures.combine(failure, thrown);
      }
    }
    if (failure != null) {
      throw Failures.rethrow(failure);
    }
    return Results.of(answers);
  }

  /**
   * Removes the typed listeners of the events that match a pattern, and the listeners by pattern
   * that hear nothing else. A listener with a wider pattern stays.
   */
  public void off(String pattern) {
    hub.listeners.remove(null, hub.routes.pattern(pattern));
  }

  /**
   * Removes a listener wherever it is subscribed. Pass the very object that was subscribed: each
   * evaluation of {@code audit::record} makes a new one.
   *
   * @return whether it was subscribed
   */
  public boolean off(Object listener) {
    return hub.listeners.removeListener(null, listener);
  }

  /** Removes every listener of events. Error listeners and their siblings stay. */
  public void off() {
    hub.listeners.all(null).forEach(Registration::end);
  }

  /** Counts the listeners that hear some event which the pattern matches. */
  public int listenerCount(String pattern) {
    return hub.listeners.count(null, hub.routes.pattern(pattern));
  }

  /** Describes the listeners that an emit of this name would reach, in the order it would. */
  public List<ListenerInfo> listeners(String name) {
    return hub.listeners.reachedBy(hub.routes.named(hub.syntax.name(name)));
  }

  /**
   * Hears each exception that a listener throws, before the {@link ErrorPolicy} applies. What an
   * error listener throws is logged, and failures that it causes by emitting do not come back to
   * it.
   */
  public Subscription onError(Consumer<? super ListenerFailure> listener) {
    return hub.failures.listeners.add(listener);
  }

  /** Hears of each listener that is added from now on. */
  public Subscription onListenerAdded(Consumer<? super ListenerInfo> listener) {
    return hub.listenerAdded.add(listener);
  }

  /** Hears of each listener that is closed, removed, or spent by a {@code once}. */
  public Subscription onListenerRemoved(Consumer<? super ListenerInfo> listener) {
    return hub.listenerRemoved.add(listener);
  }

  /** Removes every listener. From then on an emit or a subscription throws. */
  @Override
  public void close() {
    hub.close();
  }

  @Override
  public String toString() {
    return "Bus '" + hub.name + "'";
  }

  /** The settings of a bus. One builder can make many buses. */
  public static final class Builder {
    String name = "default";
    boolean lenient;
    NameSyntax syntax = NameSyntax.STANDARD;
    ErrorPolicy errorPolicy = ErrorPolicy.RETHROW;

    private Builder() {}

    /** Names the bus. The default is {@code default}. */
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

    /** Makes a bus with these settings. */
    public Bus build() {
      return new Bus(new Hub(this));
    }
  }
}
