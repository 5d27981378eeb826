package dev.belfry.events.dispatch;

import dev.belfry.events.listeners.Fate;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.support.Futures;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * The transaction of one emit, and the listeners who are owed the event once that has committed. A
 * rollback is never seen: the transaction then stays open for good. Its monitor is taken last.
 */
final class Commit {
  private final Set<ListenerLink<?>> owed = new LinkedHashSet<>();
  private final CompletableFuture<Void> over = new CompletableFuture<>();
  private Set<ListenerLink<?>> takenApart = Set.of();
  private boolean begun;
  private boolean committed;

  /** Whether the commit came while the emit was queued, so that all can hear that one delivery. */
  private boolean undivided;

  /** Notes those of an event's listeners who wait for the commit, and tells whether any does. */
  synchronized boolean owe(ListenerLink<?>[] links) {
    for (ListenerLink<?> link : links) {
      if (link.listener().isAfterCommit() && !takenApart.contains(link)) {
        owed.add(link);
      }
    }
    return !owed.isEmpty();
  }

  /** For when the emit gets its listeners. Tells whether it must leave out those who wait. */
  synchronized boolean begin(ListenerLink<?>[] links) {
    begun = true;
    owe(links);
    return !undivided;
  }

  /** Adds a listener that has found the event in the history, unless the commit is over. */
  synchronized boolean join(ListenerLink<?> link) {
    if (!committed) {
      owed.removeIf(earlier -> !Fate.isDue(earlier, 0));
      owed.add(link);
    }
    return !committed;
  }

  /** Tells whether a delivery is now needed for those who have waited. */
  synchronized boolean commit(long epoch) {
    committed = true;
    boolean needed = owed.stream().anyMatch(link -> Fate.isDue(link, epoch));
    undivided = !needed && !begun;
    return needed;
  }

  /** Moves those who have a queue of their own to a commit apart, which has happened. */
  synchronized Commit takeThoseWithAQueue() {
    Commit apart = new Commit();
    apart.committed = true;
    owed.stream().filter(link -> link.listener().mailbox() != null).forEach(apart.owed::add);
    owed.removeAll(apart.owed);
    takenApart = Set.copyOf(apart.owed);
    return apart;
  }

  synchronized boolean owesAny() {
    return !owed.isEmpty();
  }

  /** Says that the emit has been refused, so that a commit brings nobody anything. */
  synchronized void refuse() {
    owed.clear();
  }

  void whenCommitted(Runnable action) {
    Futures.whenEnded(over, action);
  }

  /** Runs the actions that wait for the commit. */
  void announce() {
    over.complete(null);
  }

  synchronized boolean isCommitted() {
    return committed;
  }

  /** Leaves out a listener whose loss has been counted. */
  synchronized void strike(ListenerLink<?> link) {
    owed.remove(link);
  }

  /** Returns those who are owed the event, in the order they are called. */
  @SuppressWarnings("unchecked") // They are all links of the one event.
  synchronized <L> ListenerLink<L>[] owed() {
    ListenerLink<L>[] links = (ListenerLink<L>[]) owed.toArray(new ListenerLink<?>[0]);
    Arrays.sort(links);
    return links;
  }
}
