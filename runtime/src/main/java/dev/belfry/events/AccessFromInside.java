package dev.belfry.events;

import dev.belfry.events.access.EventsAccess;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** This package's side of {@link EventsAccess}. */
final class AccessFromInside extends EventsAccess {
  /** The listeners of one object's {@code @On} methods. */
  private record Methods(Scope scope) implements Subscription {
    @Override
    public void close() {
      scope.close();
    }

    @Override
    public boolean isActive() {
      return listenersIn(scope).stream().anyMatch(Registration::isActive);
    }
  }

  /** Takes a subscription apart, as far as it is made of Belfry's groups. */
  private static Stream<Subscription> parts(Subscription whole) {
    if (whole instanceof Scope scope) {
      return scope.members().stream().flatMap(AccessFromInside::parts);
    } else if (whole instanceof Methods methods) {
      return parts(methods.scope);
    } else if (whole instanceof Channels.Everywhere everywhere) {
      return parts(everywhere.scope);
    }
    return Stream.of(whole);
  }

  private static List<Registration> listenersIn(Scope scope) {
    return parts(scope)
        .filter(Registration.class::isInstance)
        .map(Registration.class::cast)
        .toList();
  }

  @Override
  public Subscription subscribedFor(Object target, Scope listeners) {
    listenersIn(listeners).forEach(listener -> listener.calls(target));
    return new Methods(listeners);
  }

  @Override
  public Duration closeTimeout(Bus bus) {
    return bus.hub.settings.closeTimeout();
  }

  @Override
  public void awaitQueued(Bus bus, Duration limit) {
    Closing.awaitBus(bus.hub, limit);
  }

  @Override
  public void close(Bus view, Scope owned, Duration limit, Runnable stop) {
    long deadline = Drain.deadline(limit);
    // A subscription of the user's own making could stand for any listener.
    if (!parts(owned).allMatch(Registration.class::isInstance)) {
      awaitQueued(view, limit);
    }
    new Closing(view.hub, view.lease, listenersIn(owned))
        .close(
            "its listener's plugin was stopped first",
            Duration.ofNanos(deadline - System.nanoTime()),
            stop);
  }

  @Override
  public List<Schema> attached(Bus view) {
    return describe(view.hub.routes.usedBy(lease(view)::covers));
  }

  @Override
  public List<Schema> brought(Bus view) {
    Hub hub = view.hub;
    List<DispatchTable> brought = hub.routes.usedBy(lease(view)::covers);
    synchronized (hub.lock) {
      brought.removeAll(hub.routes.usedBy(Objects::isNull));
      for (Registration listener : lease(view).listeners()) {
        // A pattern on the bus, such as **, says nothing about any one schema.
        if (listener.bindings.stream().allMatch(binding -> binding.route != null)) {
          listener.bindings.forEach(
              binding -> brought.remove(Objects.requireNonNull(binding.route).table));
        }
      }
    }
    return describe(brought);
  }

  private static Lease lease(Bus view) {
    return Objects.requireNonNull(view.lease);
  }

  private static List<Schema> describe(List<DispatchTable> tables) {
    return tables.stream().map(DispatchTable::describe).toList();
  }

  @Override
  public void hold(Bus view, Predicate<Schema> wanted) {
    Routes routes = view.hub.routes;
    routes.usedBy(user -> true).stream()
        .filter(table -> wanted.test(table.describe()))
        .forEach(table -> routes.attach(table, lease(view)));
  }

  @Override
  public void forgetObjectsOf(ClassLoader loader, Bus bus) {
    Predicate<Event<?>> holdsOne =
        event ->
            event.route.row.getClass().getClassLoader() != loader
                && event.args().stream()
                    .anyMatch(arg -> arg != null && arg.getClass().getClassLoader() == loader);
    SerialQueue queue = bus.hub.queues().main;
    queue.lock();
    try {
      queue.waiting().map(Task::event).filter(holdsOne).forEach(event -> event.forgotten = true);
    } finally {
      queue.unlock();
    }
    bus.hub.history().forget(holdsOne);
  }

  @Override
  public <P> void emit(Bus bus, Row<P, ?> row, P payload, P kept) {
    Route<P, ?> route = bus.hub.routes.of(row);
    Event<P> event = route.event(payload, false);
    event.prepare(new Stamp<>(bus.lease, kept));
    route.send(event);
  }
}
