package dev.belfry.nats;

import dev.belfry.events.Event;
import dev.belfry.events.hosting.HostedBus;
import io.nats.client.impl.Headers;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Sends one event as it is emitted, and says in its message whether the own service has heard it.
 */
final class Tap {
  private final SharedEvent shared;
  private final MessageSender sender;
  private final HostedBus bus;
  private final AtomicBoolean warnedOfATransaction = new AtomicBoolean();

  Tap(SharedEvent shared, MessageSender sender) {
    this.shared = shared;
    this.sender = sender;
    this.bus = new HostedBus(shared.schema.bus());
  }

  /**
   * Runs before the bus's listeners.
   *
   * @param stored whether it comes from an outbox, which sees to it that they hear it
   */
  void send(Event<?> event, boolean stored, @Nullable CompletableFuture<Void> confirmation) {
    boolean uncommitted = !stored && bus.isInTransaction(event);
    if (uncommitted && warnedOfATransaction.compareAndSet(false, true)) {
      NatsBridge.warn(
          "'"
              + shared.name
              + "' was emitted in a transaction and sent at once, so other services hear it even if that rolls back. Store it in an outbox.");
    }
    List<String> groups = OwnGroups.of(shared);
    // What may yet roll back must never come round to the listeners who wait for its commit.
    boolean heard = !groups.isEmpty() && (uncommitted || shared.isHeardHere());
    Headers marks =
        groups.isEmpty()
            ? null
            : heard
                ? new Headers().add(OwnGroups.HEARD_BY, groups)
                : new Headers().add(OwnGroups.UNHEARD, "1");
    Outgoing message =
        new Outgoing(
            shared, event.id(), shared.encode(event.id(), event.args()), marks, confirmation);
    sender.send(message);
    if (heard && !stored && !uncommitted) {
      HostedBus.whenFailed(
          event, () -> OwnGroups.durableNames(groups).forEach(name -> retry(message, name)));
    }
  }

  /** The first attempt was made here, so the next needs a message for that durable name alone. */
  private void retry(Outgoing first, String durable) {
    Headers marks = new Headers().add(DeadLetters.FOR, durable).add(OwnGroups.FAILURES, "1");
    try {
      sender.send(new Outgoing(shared, first.id() + "/" + durable, first.bytes(), marks, null));
    } catch (RuntimeException refused) {
      shared.report("an event that a listener has failed on will not be tried again", refused);
    }
  }
}
