package dev.belfry.events.closing;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.belfry.events.Event;
import dev.belfry.events.dispatch.DeliveryTask;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerRegistry;
import dev.belfry.events.listeners.Swap;
import dev.belfry.events.listeners.ViewScope;
import dev.belfry.events.queue.Cutoff;
import dev.belfry.events.queue.Drain;
import dev.belfry.events.queue.Losses;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.events.queue.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Closes the listeners of a view, and some others, while their buses stay open. */
public final class ListenerClosing {
  private final ListenerRegistry home;
  private final @Nullable ViewScope view;

  /** The listeners that close along with the view's, which may be on other buses. */
  private final Set<ListenerEntry> others;

  private final List<ListenerRegistry> buses;

  public ListenerClosing(
      ListenerRegistry home, @Nullable ViewScope view, Collection<ListenerEntry> others) {
    this.home = home;
    this.view = view;
    this.others = new LinkedHashSet<>(others);
    this.buses =
        Stream.concat(Stream.of(home), others.stream().map(ListenerEntry::registry))
            .distinct()
            .toList();
  }

  /** Closes one listener with no wait. */
  public static void atOnce(ListenerEntry listener, String reason) {
    new ListenerClosing(listener.registry(), null, List.of(listener))
        .close(reason, Duration.ZERO, null, null, noView -> {});
  }

  /**
   * Closes the listeners, and returns the events that any of them was owed and did not hear.
   *
   * @param farewell runs once their queued events are through. They still hear what it emits, and
   *     its time does not count against the limit.
   * @param swap takes on their events, if other listeners are to replace them
   * @param releasing is given the step that releases the view, to run it. The step tells whether
   *     kept events must go with a schema.
   */
  public List<Event<?>> close(
      String reason,
      Duration limit,
      @Nullable Runnable farewell,
      @Nullable Swap swap,
      Consumer<BooleanSupplier> releasing) {
    long deadline = Drain.deadline(limit);
    leave(Drain.deadline(limit.dividedBy(2)));
    if (swap != null) {
      buses.forEach(bus -> bus.beginSwap(swap, viewOn(bus), others));
      // An emit on the tuned path cannot be seen, so one that is under way is given a moment.
      LockSupport.parkNanos(swap.isEmpty() ? 0 : MILLISECONDS.toNanos(10));
    }
    Losses losses = new Losses(reason, null);
    boolean drained;
    try (Cutoff cutoff = new Cutoff()) {
      buses.forEach(bus -> bus.cutOff(viewOn(bus), others, cutoff.lastEpoch()));
      if (farewell != null) {
        drain(cutoff).await(deadline);
        long left = deadline - System.nanoTime();
        cutoff.before(farewell);
        deadline = System.nanoTime() + left;
      }
      drained =
          drain(cutoff).await(deadline, idle -> buses.forEach(bus -> retire(bus, idle, losses)));
    }
    losses.report();
    Outcome outcome = Outcome.of(losses, drained);
    if (view != null) {
      releasing.accept(() -> home.release(view));
      outcome.warn("A view of " + home.parts().settings(), outcome.lost());
    }
    return outcome.events();
  }

  /**
   * Lets the durable events that are being delivered reach these listeners. Such an event would
   * otherwise come again, and the other listeners would hear it twice.
   */
  public void leave(long deadline) {
    List<BooleanSupplier> underWay = new ArrayList<>();
    buses.forEach(bus -> underWay.addAll(bus.leaving(viewOn(bus), others)));
    while (!underWay.stream().allMatch(BooleanSupplier::getAsBoolean)
        && deadline - System.nanoTime() > 0
        && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(MICROSECONDS.toNanos(200));
    }
  }

  private @Nullable ViewScope viewOn(ListenerRegistry bus) {
    return bus == home ? view : null;
  }

  private Drain drain(Cutoff cutoff) {
    Predicate<ListenerEntry> closing =
        listener -> others.contains(listener) || (view != null && view.covers(listener.view()));
    return new Drain(
        this::queues, task -> cutoff.includes(task) && ((DeliveryTask<?, ?>) task).isFor(closing));
  }

  /** Returns where these listeners' events can wait. Other listeners' own queues never hold one. */
  private List<SerialQueue> queues() {
    List<SerialQueue> queues = new ArrayList<>();
    for (ListenerRegistry bus : buses) {
      bus.queuesOf(viewOn(bus), others).forEach(queue -> queue.withLanes().forEach(queues::add));
      queues.addAll(bus.parts().queues().shared());
    }
    return queues;
  }

  private void retire(ListenerRegistry bus, boolean idle, Losses losses) {
    bus.retire(
        viewOn(bus),
        others,
        losses,
        retired -> {
          if (!idle) {
            for (SerialQueue queue : bus.parts().queues().shared()) {
              queue.locked(() -> withdraw(queue, retired::contains, losses));
            }
          }
        });
  }

  private static void withdraw(SerialQueue queue, Predicate<ListenerEntry> retired, Losses losses) {
    for (Task task : queue.pending()) {
      ((DeliveryTask<?, ?>) task).withdraw(retired, losses);
    }
  }
}
