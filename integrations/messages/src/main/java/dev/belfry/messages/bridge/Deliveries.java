package dev.belfry.messages.bridge;

import dev.belfry.events.Relay;
import dev.belfry.messages.bridge.Reading.Ready;
import dev.belfry.messages.format.DurableEvent;
import dev.belfry.messages.format.Retries;
import dev.belfry.messages.format.Retries.Failure;
import dev.belfry.support.Futures;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Makes the attempts at events that a broker has stored, and knows when one must be held. */
public final class Deliveries {
  private final Map<SharedEvent, DurableEvent> events = new HashMap<>();
  private final long graceEndsAt;

  /** Is told how an attempt has ended, on whichever thread ends it. */
  public interface Ending {
    /** Takes null if every listener has finished. */
    void made(@Nullable Failure failure);

    /** A listener has gone at the last moment, and none has been called. */
    void held();
  }

  public Deliveries(Reception reception, Duration grace) {
    this.graceEndsAt = System.nanoTime() + grace.toNanos();
    for (SharedEvent event : reception.events) {
      events.put(
          event,
          new DurableEvent(
              event.relay, event.name, grace, Retries::isFinal, news -> event.report(news, null)));
    }
  }

  private DurableEvent target(SharedEvent event) {
    return Objects.requireNonNull(events.get(event));
  }

  public @Nullable Object keyOf(Ready ready) {
    return target(ready.event()).key(ready.args());
  }

  /** Tells whether an event is held for a listener that is away, or that is yet to be added. */
  public boolean awaitsAListener(SharedEvent event) {
    return target(event).isHeld()
        || (graceEndsAt - System.nanoTime() > 0 && !event.relay.hasListener(event.name));
  }

  /** Tells whether any event could be heard now. */
  public boolean hasAListener() {
    return events.keySet().stream()
        .anyMatch(event -> !awaitsAListener(event) && event.relay.hasListener(event.name));
  }

  /**
   * Starts an attempt, inside its message's trace.
   *
   * @param log what the event has come from, and {@code position} its place there or -1
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The ending sees to its own failures.
  public void attempt(
      Ready ready, String id, int number, Object log, long position, Ending ending) {
    SharedEvent event = ready.event();
    DurableEvent.Source source = new DurableEvent.Source(true, ready.identity(id), log, position);
    CompletableFuture<Optional<Relay.Attempt>> outcome;
    try {
      outcome =
          event
              .format
              .traces()
              .attempt(
                  ready.trace(),
                  () -> target(event).deliver(ready.args(), id, number, Set.of(), source));
    } catch (Throwable e) {
      outcome = CompletableFuture.failedFuture(e);
    }
    outcome.whenComplete(
        (attempt, thrown) -> {
          if (thrown != null) {
            event.reportUndelivered(Futures.unwrap(thrown));
            ending.made(Failure.atOnce(Futures.unwrap(thrown)));
          } else if (attempt.isEmpty()) {
            ending.held();
          } else {
            Throwable failure = attempt.get().failure();
            ending.made(failure == null ? null : Failure.of(event.name, failure));
          }
        });
  }
}
