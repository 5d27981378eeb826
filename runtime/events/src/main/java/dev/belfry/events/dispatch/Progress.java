package dev.belfry.events.dispatch;

import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.Fate;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerLink;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at an event from a store or a stream, and which of its named listeners have finished
 * with it.
 */
public final class Progress<P> extends Occurrence<P> {
  private final Arrival arrival;
  private final Set<String> finishedBefore;
  private Set<Object> heardBefore = Set.of();

  // Guarded by this.
  private final Set<ListenerEntry> unfinished = new HashSet<>();
  private final Set<String> names = new HashSet<>();
  private final List<Map.Entry<String, CompletableFuture<Void>>> receipts = new ArrayList<>();
  private final List<Throwable> failures = new ArrayList<>();
  private boolean over;
  private boolean called;
  private boolean heard;
  private boolean missed;

  public Progress(EventEntry<P, ?> event, Arrival arrival, Set<String> finishedBefore) {
    super(event);
    arrived(arrival.id(), arrival.remote() ? arrival.attempt() : 0);
    this.arrival = arrival;
    this.finishedBefore = Set.copyOf(finishedBefore);
  }

  @Override
  public int attempt() {
    return arrival.attempt();
  }

  @Override
  public String identity() {
    return Objects.requireNonNullElse(arrival.identity(), arrival.id());
  }

  @Override
  public EventEntry<P, ?> entry() {
    return super.entry();
  }

  Arrival arrival() {
    return arrival;
  }

  /** Leaves out the listeners that have heard it as it was emitted. Only before it is delivered. */
  public void without(Set<Object> listeners) {
    heardBefore = listeners;
  }

  boolean skips(ListenerEntry listener) {
    String name = listener.name();
    return (name != null && finishedBefore.contains(name)) || heardBefore.contains(listener);
  }

  synchronized void begin(ListenerLink<?>[] links) {
    for (ListenerLink<?> link : links) {
      String name = link.listener().name();
      if (name != null && !skips(link.listener())) {
        unfinished.add(link.listener());
        names.add(name);
      }
    }
  }

  /**
   * Notes a turn's fate. A listener that was closed during the delivery may be back after a
   * restart.
   */
  synchronized void settled(ListenerEntry listener, Fate fate) {
    called |= fate == Fate.HEARD;
    heard |= fate == Fate.HEARD && !listener.isPinned();
    missed |= fate == Fate.NOT_DUE && !listener.isOnce();
  }

  @Override
  void failed(Throwable cause) {
    synchronized (this) {
      failures.add(cause);
    }
    super.failed(cause);
  }

  /** Returns what each listener that has failed has thrown. */
  public synchronized List<Throwable> failures() {
    return List.copyOf(failures);
  }

  /** Tells whether no listener has been called. */
  public synchronized boolean wasForNobody() {
    return !called;
  }

  /** Tells whether a listener other than a bridge has been called. */
  public synchronized boolean wasHeard() {
    return heard;
  }

  public synchronized boolean hasMissedAny() {
    return missed;
  }

  synchronized void finished(ListenerEntry listener) {
    unfinished.remove(listener);
  }

  /** A listener that hears the event later, from the history, is not waited for. */
  @Override
  public synchronized @Nullable CompletableFuture<Void> expectReceipt(String listener) {
    if (over) {
      return null;
    }
    CompletableFuture<Void> receipt = new CompletableFuture<>();
    receipts.add(Map.entry(listener, receipt));
    return receipt;
  }

  /** For when the listeners have returned: gives a future that ends when every receipt has. */
  public synchronized CompletableFuture<Void> receipts() {
    over = true;
    return CompletableFuture.allOf(
        receipts.stream().map(Map.Entry::getValue).toArray(CompletableFuture<?>[]::new));
  }

  /** Returns the names of which every listener has finished, now or in an earlier attempt. */
  public synchronized Set<String> finishedNames() {
    Set<String> finished = new HashSet<>(names);
    unfinished.forEach(listener -> finished.remove(listener.name()));
    receipts.stream()
        .filter(receipt -> receipt.getValue().isCompletedExceptionally())
        .forEach(receipt -> finished.remove(receipt.getKey()));
    finished.addAll(finishedBefore);
    return finished;
  }
}
