package dev.belfry.testing;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.Scope;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Notes the events of a bus, and waits for one. If it does not come, the failure lists what did.
 *
 * <pre>{@code
 * try (EventRecorder heard = EventRecorder.on(orders.bus())) {
 *   checkout.pay(order);
 *   assertEquals(order, heard.await(OrderEventsPayload.Placed.class).order());
 * }
 * }</pre>
 */
public final class EventRecorder implements AutoCloseable {
  private final Bus bus;
  private final List<Event<?>> events = new ArrayList<>();
  private final BitSet taken = new BitSet();
  private final List<ListenerFailure> failures = new ArrayList<>();
  private final Scope subscriptions = Scope.create();
  private volatile Duration patience = Duration.ofSeconds(5);

  private EventRecorder(Bus bus) {
    this.bus = bus;
  }

  /**
   * Starts to record. It hears each event before the other listeners do. It is also an error
   * listener, so failures are noted here in place of being logged. While it listens, no event is
   * unheard.
   *
   * @throws IllegalStateException if the bus is closed
   */
  public static EventRecorder on(Bus bus) {
    EventRecorder recorder = new EventRecorder(bus);
    recorder.subscriptions.add(
        bus.on("**", ListenOptions.defaults().order(Integer.MIN_VALUE), recorder::note));
    recorder.subscriptions.add(bus.onError(recorder::noteFailure));
    return recorder;
  }

  private synchronized void note(Event<?> event) {
    events.add(event);
    notifyAll();
  }

  private synchronized void noteFailure(ListenerFailure failure) {
    failures.add(failure);
  }

  /** Sets how long it waits for an event, which by default is 5 seconds. Returns this. */
  public EventRecorder waitingUpTo(Duration limit) {
    patience = Objects.requireNonNull(limit);
    return this;
  }

  /** Returns the events so far, in the order they were heard. */
  public synchronized List<Event<?>> events() {
    return List.copyOf(events);
  }

  /** Returns the names of the events so far. */
  public List<String> names() {
    return events().stream().map(Event::name).toList();
  }

  /**
   * Blocks until the bus's queues are empty, and returns what it has reported to its error
   * listeners.
   *
   * @throws AssertionError if they are not empty in time, since a failure might still come
   */
  public List<ListenerFailure> failures() {
    if (!bus.awaitIdle(patience)) {
      throw new AssertionError(
          "Events were still queued after "
              + patience.toMillis()
              + " ms, so their listeners may yet fail. "
              + this);
    }
    synchronized (this) {
      return List.copyOf(failures);
    }
  }

  /**
   * Blocks for the first event of a full name, as {@link Event#name} spells it, that no earlier
   * wait has returned.
   *
   * @throws AssertionError if none comes in time
   */
  public Event<?> await(String name) {
    return await("'" + name + "'", event -> event.name().equals(name));
  }

  /** Like {@link #await(String)}, by the record of the event's arguments, which it returns. */
  public <P> P await(Class<P> payload) {
    return await(payload, any -> true);
  }

  /** Like {@link #await(Class)}, for an event whose arguments pass a test. */
  public <P> P await(Class<P> payload, Predicate<? super P> wanted) {
    return payload.cast(
        await(
                "such " + payload.getSimpleName(),
                event ->
                    payload.isInstance(event.payload())
                        && wanted.test(payload.cast(event.payload())))
            .payload());
  }

  private synchronized Event<?> await(String what, Predicate<Event<?>> wanted) {
    long start = System.nanoTime();
    for (int at = 0; ; at++) {
      while (at == events.size()) {
        long left = NANOSECONDS.convert(patience) - (System.nanoTime() - start);
        if (left <= 0) {
          throw new AssertionError(
              "No " + what + " was heard within " + patience.toMillis() + " ms. " + this);
        }
        try {
          NANOSECONDS.timedWait(this, left);
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new AssertionError("The wait for " + what + " was interrupted. " + this, e);
        }
      }
      if (!taken.get(at) && wanted.test(events.get(at))) {
        taken.set(at);
        return events.get(at);
      }
    }
  }

  /** Stops recording. What it has heard can still be read. */
  @Override
  public void close() {
    subscriptions.close();
  }

  /** Lists the events and failures so far, one on each line. */
  @Override
  public synchronized String toString() {
    StringBuilder text =
        new StringBuilder(events.isEmpty() ? "Nothing was heard." : "These were heard:");
    for (int at = 0; at < events.size(); at++) {
      text.append("\n  ").append(events.get(at)).append(taken.get(at) ? " (already awaited)" : "");
    }
    failures.forEach(
        failure ->
            text.append("\n  A listener of ")
                .append(failure.eventName())
                .append(" failed: ")
                .append(failure.cause()));
    return text.toString();
  }
}
