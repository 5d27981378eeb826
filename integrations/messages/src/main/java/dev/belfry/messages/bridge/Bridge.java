package dev.belfry.messages.bridge;

import dev.belfry.events.Event;
import dev.belfry.events.Relay;
import dev.belfry.events.Scope;
import dev.belfry.support.Require;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The life of a bridge: it taps the emits, gathers confirmations, and starts and ends in order. */
public final class Bridge {
  /** The confirmations that this thread is gathering, in {@link #confirm}. */
  @SuppressWarnings("ThreadLocalUsage") // Per bridge, and emptied after each use.
  private final ThreadLocal<List<CompletableFuture<Void>>> confirming = new ThreadLocal<>();

  private final List<SharedEvent> outgoing;
  private final Reception reception;
  private final Duration closeTimeout;
  private final Scope taps = Scope.create();
  private final @Nullable Receiver receiver;
  private final @Nullable Transmitter sender;
  private final AtomicBoolean closed = new AtomicBoolean();

  // Guarded by this.
  private boolean receiving;
  private boolean receivingIsOver;

  /**
   * Starts a bridge, or else closes its receiver and throws.
   *
   * @param sender null if it sends no event
   * @param name by which an outbox remembers that it has sent an event
   */
  public Bridge(
      String name,
      BridgeSettings settings,
      List<SharedEvent> outgoing,
      @Nullable Transmitter sender,
      Reception reception,
      @Nullable Receiver receiver) {
    this.outgoing = outgoing;
    this.sender = sender;
    this.reception = reception;
    this.receiver = receiver;
    this.closeTimeout = settings.closeTimeout();
    withGroup(OwnGroups::add);
    try {
      // Before receiving starts, so that what listeners emit in response is sent.
      outgoing.stream()
          .map(event -> event.relay)
          .distinct()
          .forEach(relay -> taps.add(relay.onLocalWithReceipts(name, tap(relay))));
      if (!settings.receivesLater()) {
        startReceiving();
      }
    } catch (RuntimeException e) {
      taps.close();
      withGroup(OwnGroups::remove);
      if (receiver != null) {
        receiver.close(System.nanoTime());
      }
      throw e;
    }
    if (sender != null) {
      sender.start();
    }
  }

  private void withGroup(BiConsumer<SharedEvent, String> change) {
    String name = reception.group;
    if (name != null) {
      reception.events.forEach(event -> change.accept(event, name));
    }
  }

  /** Sends a relay's events, except those that an overlapping pattern has given to another. */
  private BiConsumer<Event<?>, @Nullable CompletableFuture<Void>> tap(Relay relay) {
    Map<String, Tap> own =
        outgoing.stream()
            .filter(event -> event.relay == relay)
            .collect(
                Collectors.toMap(
                    event -> event.name, event -> new Tap(event, Objects.requireNonNull(sender))));
    return (event, receipt) -> {
      Tap tap = own.get(event.name());
      if (tap != null) {
        send(tap, event, receipt);
      } else if (receipt != null) {
        receipt.complete(null);
      }
    };
  }

  /** Sends an event. One from an outbox has a receipt, for which the outbox waits. */
  private void send(Tap tap, Event<?> event, @Nullable CompletableFuture<Void> receipt) {
    List<CompletableFuture<Void>> confirmations = confirming.get();
    CompletableFuture<Void> confirmation =
        receipt == null && confirmations != null ? new CompletableFuture<>() : receipt;
    if (confirmations != null) {
      confirmations.add(confirmation);
    }
    try {
      tap.send(event, receipt != null, confirmation);
    } catch (RuntimeException e) {
      if (confirmation != null) {
        confirmation.completeExceptionally(e);
      }
      throw e;
    }
  }

  public CompletableFuture<Void> confirm(Runnable emits) {
    Require.present(emits, "code that emits");
    Require.that(confirming.get() == null, "One confirm cannot be inside another.");
    List<CompletableFuture<Void>> confirmations = new ArrayList<>();
    confirming.set(confirmations);
    try {
      emits.run();
    } finally {
      confirming.remove();
    }
    if (confirmations.isEmpty()) {
      return CompletableFuture.failedFuture(
          new IllegalStateException(
              "No shared event was delivered on this thread, so there is nothing to confirm."));
    }
    // Not completed on the sending thread, which a callback that blocks would hold up.
    return CompletableFuture.allOf(confirmations.toArray(CompletableFuture<?>[]::new))
        .whenCompleteAsync((done, failure) -> {});
  }

  public synchronized void startReceiving() {
    if (receiver != null && !receiving && !receivingIsOver) {
      receiving = true;
      receiver.start();
    }
  }

  public void stopReceiving() {
    synchronized (this) {
      if (receivingIsOver) {
        return;
      }
      receivingIsOver = true;
    }
    if (receiver != null) {
      receiver.close(deadline());
    }
  }

  public void close() {
    if (!closed.compareAndSet(false, true)) {
      return;
    }
    stopReceiving();
    long deadline = deadline();
    for (SharedEvent event : outgoing) {
      if (!event.relay.drain(Threads.timeLeft(deadline))) {
        event.report(
            "the bridge was closed while its bus still had events queued, which it will not send",
            null);
        break;
      }
    }
    taps.close();
    withGroup(OwnGroups::remove);
    if (sender != null) {
      sender.close(deadline());
    }
  }

  private long deadline() {
    return System.nanoTime() + closeTimeout.toNanos();
  }
}
