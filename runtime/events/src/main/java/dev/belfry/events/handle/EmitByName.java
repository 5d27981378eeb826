package dev.belfry.events.handle;

import dev.belfry.events.Results;
import dev.belfry.events.access.EventValues;
import dev.belfry.events.dispatch.Delivery;
import dev.belfry.events.dispatch.Dispatcher;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.spi.Row;
import dev.belfry.support.Require;
import dev.belfry.support.Throwables;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Emits one name, or several, with arguments that only the dispatch table can check. */
public final class EmitByName {
  private EmitByName() {}

  public static Results<Object> now(BusHandle bus, String names, @Nullable Object[] args) {
    EventEntry<?, ?> event = bus.registry().exact(checked(names, args));
    return event != null ? send(bus, event, args) : sendEach(bus, deliveries(bus, names, args));
  }

  public static CompletableFuture<Results<Object>> queued(
      BusHandle bus, String names, @Nullable Object[] args) {
    return deliveries(bus, checked(names, args), args).stream()
        .<CompletableFuture<Results<Object>>>map(delivery -> bus.dispatcher().queue(delivery, true))
        .reduce((first, second) -> first.thenCombine(second, EmitByName::join))
        .orElseThrow();
  }

  private static String checked(String names, @Nullable Object[] args) {
    Require.present(args, "array of arguments (write (Object) null for one null argument)");
    return Require.present(names, "name");
  }

  private static List<Delivery<?, ?>> deliveries(
      BusHandle bus, String names, @Nullable Object[] args) {
    EventSelection events = new EventSelection(bus, null);
    List<Delivery<?, ?>> deliveries = new ArrayList<>();
    for (List<String> segments : bus.settings().syntax().names(names)) {
      deliveries.add(bus.deliveryByName(events.named(segments), args));
    }
    return deliveries;
  }

  /** A void event that is tuned needs no delivery, so it gets none here either. */
  private static <P, L> Results<Object> send(
      BusHandle bus, EventEntry<P, L> event, @Nullable Object[] args) {
    Row<P, L> row = event.row();
    P payload = row.payload(args);
    ListenerLink<L>[] links = event.tuned();
    if (links == null || bus.copies() || row.has(Row.ANSWERS)) {
      return bus.dispatcher().send(bus.delivery(event, payload));
    }
    for (int turn = 0; turn < links.length; ) {
      L listener = links[turn++].get();
      if (listener != null) {
        try {
          row.call(listener, payload);
        } catch (Throwable failure) {
          return Dispatcher.recover(event, payload, links, turn, listener, failure);
        }
      }
    }
    return EventValues.get().results(List.of());
  }

  private static Results<Object> sendEach(BusHandle bus, List<Delivery<?, ?>> deliveries) {
    Results<Object> all = EventValues.get().droppedResults();
    Throwable failure = null;
    for (Delivery<?, ?> delivery : deliveries) {
      try {
        all = join(all, bus.dispatcher().send(delivery));
      } catch (Throwable thrown) {
        failure = bus.parts().reporter().rule().collect(failure, thrown);
      }
    }
    if (failure != null) {
      throw Throwables.rethrow(failure);
    }
    return all;
  }

  private static Results<Object> join(Results<Object> first, Results<Object> second) {
    return first.dropped()
        ? second
        : EventValues.get().results(Stream.concat(first.stream(), second.stream()).toList());
  }
}
