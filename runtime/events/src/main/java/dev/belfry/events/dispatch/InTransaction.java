package dev.belfry.events.dispatch;

import dev.belfry.events.EventDroppedException;
import dev.belfry.events.TransactionHook;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.events.queue.Overdraft;
import dev.belfry.events.queue.QueueGroup;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.events.setup.BusParts;
import dev.belfry.spi.Row;
import java.util.ArrayList;
import java.util.List;

/** What is done for an emit that may be in a transaction, as it is made and at its commit. */
final class InTransaction {
  private final Dispatcher dispatcher;
  private final TransactionHook transactions;
  private final Delivery<?, ?> delivery;
  private final BusParts parts;
  private final Commit commit = new Commit();

  InTransaction(Dispatcher dispatcher, TransactionHook transactions, Delivery<?, ?> delivery) {
    this.dispatcher = dispatcher;
    this.transactions = transactions;
    this.delivery = delivery;
    this.parts = delivery.event().parts();
  }

  /**
   * In a transaction, the listeners who wait for its commit get a delivery of their own. A kept or
   * queued event may yet reach such a listener that is not there now.
   */
  void split(boolean queued) {
    ListenerLink<?>[] links = delivery.event().inOrder();
    boolean needsRoom = commit.owe(links) || queued;
    for (ListenerLink<?> link : links) {
      needsRoom |= link.listener().mailbox() != null;
    }
    if (needsRoom || delivery.record() != null) {
      delivery.noteCause();
      if (!transactions.afterCommit(this::committed)) {
        return;
      }
      if (needsRoom) {
        checkRoom(queued);
      }
      delivery.emittedIn(commit);
    }
    delivery.onlyBeforeCommit();
  }

  /** What comes after its transaction's end can no longer be refused in time. */
  private void checkRoom(boolean queued) {
    Overdraft way = way(queued);
    restLater(way);
    if (!commit.isCommitted() && !transactions.isOver() && !way.admits()) {
      commit.refuse();
      throw delivery.reporter().dropped("its queue is full, with " + way.size() + " waiting", null);
    }
  }

  private Overdraft way(boolean queued) {
    QueueGroup queues = parts.queues();
    List<SerialQueue> own = new ArrayList<>();
    boolean main = queued;
    boolean express = false;
    for (ListenerLink<?> link : delivery.event().inOrder()) {
      SerialQueue mailbox = link.listener().mailbox();
      if (mailbox != null) {
        own.add(mailbox);
      }
      if (link.listener().isAfterCommit()) {
        express |= mailbox != null && hasAnExpress();
        main |= mailbox == null || !hasAnExpress();
      }
    }
    List<SerialQueue> shared = new ArrayList<>(main ? List.of(queues.main()) : List.of());
    if (express) {
      shared.add(queues.express());
    }
    return queues.overdraft(shared, own);
  }

  /** On an asynchronous bus all take the one queue, or an event could overtake an earlier one. */
  private boolean hasAnExpress() {
    return !parts.settings().asynchronous();
  }

  private void restLater(Overdraft way) {
    if (way.asksForARest()) {
      transactions.beforeTheNext(way::rest);
    }
  }

  private void committed() {
    boolean owed = commit.commit(delivery.epoch());
    HistoryRecord<?, ?> record = delivery.record();
    if (record != null && delivery.has(Row.STICKY)) {
      dispatcher.history().noteIfCommitted(record);
    }
    if (owed) {
      Commit apart = hasAnExpress() ? commit.takeThoseWithAQueue() : null;
      if (apart != null && apart.owesAny()) {
        queue(delivery.partAfterCommit(apart), parts.queues().express());
      }
      if (commit.owesAny()) {
        queue(delivery.partAfterCommit(commit), parts.queues().main());
      }
      restLater(way(false));
    }
    commit.announce();
  }

  /**
   * Queued, since the finished transaction may still be bound to this thread. Nobody could act on a
   * throw.
   */
  private void queue(Delivery<?, ?> part, SerialQueue queue) {
    try {
      dispatcher.gate().checkOpen(part.name());
      dispatcher.addTo(queue, part, false);
    } catch (EventDroppedException counted) {
      part.report(parts.settings().toString(), counted);
    } catch (RuntimeException refusal) {
      part.report(
          parts.settings().toString(),
          part.reporter().dropped("its bus refused it after the commit", refusal));
    }
  }
}
