package dev.belfry.events.closing;

import dev.belfry.events.Event;
import dev.belfry.events.dispatch.Delivery;
import dev.belfry.events.listeners.ListenerRegistry;
import dev.belfry.events.queue.Cutoff;
import dev.belfry.events.queue.Drain;
import dev.belfry.events.queue.Losses;
import dev.belfry.events.queue.QueueGroup;
import dev.belfry.events.setup.BusParts;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Closes whole buses. */
public final class BusClosing {
  private BusClosing() {}

  /**
   * Closes buses together, so that the listeners of one may emit on another while they drain.
   * Returns the events that some listener was owed and did not hear.
   */
  public static List<Event<?>> close(List<ListenerRegistry> buses, Duration limit) {
    long deadline = Drain.deadline(limit);
    List<QueueGroup> queues = buses.stream().map(bus -> bus.parts().queues()).toList();
    buses.forEach(bus -> bus.refuseAllBut(queues));
    Losses losses = new Losses("its bus was closed first", null);
    boolean drained =
        Drain.ofAll(queues).await(deadline, idle -> buses.forEach(bus -> bus.retireAll(losses)));
    losses.report();
    queues.forEach(group -> group.shutDown(deadline));
    Outcome outcome = Outcome.of(losses, drained);
    Map<BusParts, List<Delivery<?, ?>>> lost =
        outcome.lost().stream().collect(Collectors.groupingBy(each -> each.event().parts()));
    for (ListenerRegistry bus : buses) {
      outcome.warn(bus.parts().settings().toString(), lost.getOrDefault(bus.parts(), List.of()));
    }
    return outcome.events();
  }

  /** Waits for what a bus has queued so far, and for what its listeners emit in turn. */
  public static void awaitQueued(QueueGroup queues, Duration limit) {
    try (Cutoff cutoff = new Cutoff()) {
      new Drain(List.of(queues), cutoff::includes).await(Drain.deadline(limit));
    }
  }
}
