package dev.belfry.events.dispatch;

import dev.belfry.events.ListenerInfo;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.events.listeners.ListenerRegistry;
import dev.belfry.events.queue.ReplayQueue;
import dev.belfry.events.queue.SerialQueue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Adds a listener that first hears the kept events, with no gap and no duplicate after them. */
final class Replayer {
  private final ListenerEntry listener;
  private final ListenerRegistry registry;
  private @Nullable ListenerInfo added;
  private boolean any;

  private Replayer(ListenerEntry listener) {
    this.listener = listener;
    this.registry = listener.registry();
  }

  static void add(ListenerEntry listener, History history) {
    Replayer replayer = new Replayer(listener);
    history.replayFor(listener, replayer::goLive);
    replayer.replay();
  }

  private void goLive(List<Delivery<?, ?>> kept) {
    added = registry.add(listener, links -> preload(turns(links, kept)));
  }

  /** Puts the turns ahead of any live one: in the listener's mailbox, or else in a new queue. */
  private @Nullable ReplayQueue preload(List<ListenerTurn<?, ?>> turns) {
    any = !turns.isEmpty();
    SerialQueue mailbox = listener.mailbox();
    if (mailbox != null) {
      turns.forEach(mailbox::preload);
    } else if (any) {
      ReplayQueue replay = registry.parts().queues().forReplay();
      turns.forEach(replay.queue()::preload);
      return replay;
    }
    return null;
  }

  private List<ListenerTurn<?, ?>> turns(List<ListenerLink<?>> links, List<Delivery<?, ?>> kept) {
    Map<EventEntry<?, ?>, ListenerLink<?>> byEvent = new HashMap<>();
    links.forEach(link -> byEvent.put(link.event(), link));
    List<ListenerTurn<?, ?>> turns = new ArrayList<>();
    for (Delivery<?, ?> delivery : kept) {
      ListenerLink<?> link = byEvent.get(delivery.event());
      if (link == null && listener.spansName(delivery.event())) {
        link = byEvent.get(null);
      }
      if (link != null && !delivery.leavesToItsCommit(link)) {
        turns.add(turn(delivery, link));
      }
    }
    return turns;
  }

  @SuppressWarnings("unchecked") // The link is this event's, or has no typed listener.
  private static <P, L> ListenerTurn<P, L> turn(Delivery<P, L> delivery, ListenerLink<?> link) {
    return new ListenerTurn<>(delivery, (ListenerLink<L>) link, true);
  }

  /** Failures are reported and not thrown, since the subscriber needs its subscription. */
  private void replay() {
    registry.announceAdded(added);
    ReplayQueue replay = listener.replay();
    if (replay != null) {
      replay.run();
      registry.endReplay(listener);
    } else if (any) {
      Objects.requireNonNull(listener.mailbox()).start();
    }
  }
}
