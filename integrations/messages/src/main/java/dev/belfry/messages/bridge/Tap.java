package dev.belfry.messages.bridge;

import dev.belfry.events.Event;
import dev.belfry.events.hosting.HostedBus;
import dev.belfry.messages.format.DurableEvent;
import dev.belfry.messages.format.Retries.Failure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Sends one event as it is emitted, and says in its message whether the own service has heard it.
 */
final class Tap {
  private final SharedEvent shared;
  private final Transmitter sender;
  private final HostedBus bus;
  private final AtomicBoolean warnedOfATransaction = new AtomicBoolean();

  Tap(SharedEvent shared, Transmitter sender) {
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
      shared.medium.warn(
          "'"
              + shared.name
              + "' was emitted in a transaction and sent at once, so other services hear it even if that rolls back. Store it in an outbox.");
    }
    List<String> groups = OwnGroups.of(shared);
    // A listener that starts to leave still hears what an outbox is already delivering.
    boolean heard =
        !groups.isEmpty()
            && (stored ? shared.relay.hasListener(shared.name) : shared.isHeardHere());
    // What may yet roll back must never come round to the listeners who wait for its commit.
    Map<String, List<String>> marks =
        groups.isEmpty()
            ? Map.of()
            : heard || uncommitted
                ? Map.of(OwnGroups.HEARD_BY, groups)
                : Map.of(OwnGroups.UNHEARD, List.of("1"));
    Outgoing message = shared.encode(event, marks, confirmation);
    if (!groups.isEmpty() && !heard) {
      DurableEvent.heardInPart(shared.relay, event);
    }
    sender.send(message);
    if (heard && !stored && !uncommitted) {
      HostedBus.whenFailed(
          event, cause -> sendAgain(message, groups, Failure.of(shared.name, cause)));
    } else if (!groups.isEmpty() && !heard && uncommitted) {
      bus.whenCommitted(event, () -> sendAgain(message, groups, null));
    }
  }

  /** The service has passed the first message over, so it needs one for its durable name alone. */
  private void sendAgain(Outgoing first, List<String> groups, @Nullable Failure failure) {
    for (String durable : OwnGroups.durableNames(groups)) {
      Map<String, List<String>> marks = new LinkedHashMap<>();
      marks.put(OwnGroups.FOR, List.of(durable));
      if (failure != null) {
        marks.put(OwnGroups.FAILURES, List.of(failure.isFinal() ? OwnGroups.FINAL : "1"));
      }
      try {
        sender.send(
            new Outgoing(
                shared, first.id() + "/" + durable, first.key(), first.bytes(), marks, null));
      } catch (RuntimeException refused) {
        shared.report(
            "an event that a listener here has not heard will not be tried again", refused);
      }
    }
  }
}
