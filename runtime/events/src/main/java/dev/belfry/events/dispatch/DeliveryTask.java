package dev.belfry.events.dispatch;

import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.queue.Losses;
import dev.belfry.events.queue.Task;
import java.util.function.Predicate;

/** What waits in a bus's queues: a delivery to all its listeners, or to one. */
public abstract class DeliveryTask<P, L> implements Task {
  final Delivery<P, L> delivery;

  DeliveryTask(Delivery<P, L> delivery) {
    this.delivery = delivery;
  }

  @Override
  public final Delivery<P, L> subject() {
    return delivery;
  }

  @Override
  public final void run() {
    if (delivery.isCausedByAHook()) {
      delivery.withinItsHooks(this::runHere);
    } else {
      runHere();
    }
  }

  abstract void runHere();

  /** Tells whether any of these listeners has yet to hear the event, or is hearing it. */
  public abstract boolean isFor(Predicate<ListenerEntry> listeners);

  /** Gives up what these listeners have yet to hear. The task goes on for the others. */
  public abstract void withdraw(Predicate<ListenerEntry> listeners, Losses losses);

  @Override
  public final void cutShort(Losses losses) {
    withdraw(listener -> true, losses);
  }
}
