package dev.belfry.events;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every close that is made on a user's behalf: of buses, views, plugins and bridges. It lets the
 * queued events through until a time limit, and then {@linkplain Registration#retire retires} the
 * listeners, so that whatever they are still owed is a drop.
 */
final class Closing {
  private final Hub home;
  private final @Nullable Lease lease;

  /** The listeners that close along with the view's, which may be on other buses. */
  private final Set<Registration> others;

  private final List<Hub> hubs;

  /** Prepares to close the listeners of a view, if one is given, and some others. */
  Closing(Hub home, @Nullable Lease lease, Collection<Registration> others) {
    this.home = home;
    this.lease = lease;
    this.others = new LinkedHashSet<>(others);
    this.hubs =
        Stream.concat(Stream.of(home), others.stream().map(other -> other.hub)).distinct().toList();
  }

  /** Closes buses together, so that the listeners of one may emit on another while they drain. */
  static List<Event<?>> buses(List<Hub> hubs, Duration limit) {
    long deadline = Drain.deadline(limit);
    List<Queues> queues = hubs.stream().map(Hub::queues).toList();
    hubs.forEach(hub -> hub.refuseAllBut(queues));
    Losses losses = new Losses("its bus was closed first", null);
    boolean drained =
        new Drain(queues, task -> true)
            .await(deadline, idle -> hubs.forEach(hub -> closeBus(hub, losses)));
    losses.report();
    queues.forEach(each -> each.shutDown(deadline));
    for (Hub hub : hubs) {
      warn(hub.toString(), hub, losses, drained);
    }
    return losses.events();
  }

  private static void closeBus(Hub hub, Losses losses) {
    synchronized (hub.lock) {
      hub.markClosed();
      retire(hub.listeners.all(null), losses, () -> hub.queues().main.close(losses));
    }
  }

  /** Needs the hub's lock, and those of its queues. */
  private static void retire(Collection<Registration> listeners, Losses losses, Runnable sweep) {
    listeners.forEach(listener -> listener.retire(losses.reason));
    listeners.forEach(listener -> listener.closeQueues(losses));
    sweep.run();
    listeners.forEach(listener -> losses.later(listener.remove()));
  }

  /** Closes one listener with no wait. */
  static void atOnce(Registration listener, String reason) {
    new Closing(listener.hub, null, List.of(listener)).close(reason, Duration.ZERO);
  }

  /** Waits for what a bus has queued so far, and for what its listeners emit in turn. */
  static void awaitBus(Hub hub, Duration limit) {
    try (Cutoff cutoff = new Cutoff()) {
      new Drain(List.of(hub.queues()), cutoff::includes).await(Drain.deadline(limit));
    }
  }

  /** Closes the listeners, and returns the events that any of them was owed and did not hear. */
  List<Event<?>> close(String reason, Duration limit) {
    return close(reason, limit, null);
  }

  /**
   * Like {@link #close(String, Duration)}, with code that runs once their queued events are
   * through. They still hear what that emits, and its time does not count against the limit.
   */
  List<Event<?>> close(String reason, Duration limit, @Nullable Runnable farewell) {
    long deadline = Drain.deadline(limit);
    Losses losses = new Losses(reason, null);
    boolean drained;
    try (Cutoff cutoff = new Cutoff()) {
      for (Hub hub : hubs) {
        synchronized (hub.lock) {
          if (lease != null && hub == home) {
            lease.cutOff(cutoff.lastEpoch);
          }
          listenersOn(hub).forEach(listener -> listener.cutOff(cutoff.lastEpoch));
        }
      }
      if (farewell != null) {
        drain(cutoff).await(deadline);
        long left = deadline - System.nanoTime();
        cutoff.before(farewell);
        deadline = System.nanoTime() + left;
      }
      drained = drain(cutoff).await(deadline, idle -> hubs.forEach(hub -> end(hub, idle, losses)));
    }
    losses.report();
    if (lease != null) {
      lease.release();
      warn("A view of " + home, null, losses, drained);
    }
    return losses.events();
  }

  private Drain drain(Cutoff cutoff) {
    Predicate<Registration> closing =
        listener -> others.contains(listener) || (lease != null && lease.covers(listener.lease));
    return new Drain(
        hubs.stream().map(Hub::queues).toList(),
        task -> cutoff.includes(task) && task.isFor(closing));
  }

  private void end(Hub hub, boolean idle, Losses losses) {
    synchronized (hub.lock) {
      if (lease != null && hub == home) {
        lease.markClosed();
      }
      Set<Registration> listeners = listenersOn(hub);
      retire(
          listeners,
          losses,
          () -> {
            if (!idle) {
              hub.queues()
                  .main
                  .pending()
                  .forEach(task -> task.withdraw(listeners::contains, losses));
            }
          });
    }
  }

  /** Needs the hub's lock. */
  private Set<Registration> listenersOn(Hub hub) {
    Set<Registration> listeners =
        new LinkedHashSet<>(lease != null && hub == home ? lease.listeners() : List.of());
    others.stream()
        .filter(other -> other.hub == hub && other.listener() != null)
        .forEach(listeners::add);
    return listeners;
  }

  private static void warn(String closed, @Nullable Hub only, Losses losses, boolean drained) {
    List<Event<?>> left = new ArrayList<>(losses.events());
    left.removeIf(event -> only != null && event.route.hub != only);
    if (!left.isEmpty()) {
      Failures.warn(closed + " was closed with events undelivered: " + Losses.tally(left) + ".");
    } else if (!drained && losses.events().isEmpty()) {
      Failures.warn(closed + " was closed while a listener was still running.");
    }
  }
}
