package dev.belfry.events;

import dev.belfry.events.access.EmitFacts;
import dev.belfry.events.dispatch.Progress;
import dev.belfry.events.handle.BusHandle;
import dev.belfry.events.hosting.BusAccess;
import dev.belfry.events.listeners.EventEntry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** This package's side of {@link BusAccess}. */
final class BusAccessProvider extends BusAccess {
  @Override
  public BusHandle handle(Bus bus) {
    return bus.handle;
  }

  @Override
  public BusHandle handle(Relay relay) {
    return relay.bus;
  }

  @Override
  public EventEntry<?, ?> event(Relay relay, String name) {
    return relay.event(name);
  }

  @Override
  public CompletableFuture<Relay.Attempt> attempt(
      Relay relay, Progress<?> progress, @Nullable Object[] args) {
    return relay.attempt(progress, args);
  }

  @Override
  public EmitFacts<?> facts(Event<?> event) {
    return event.facts;
  }

  @Override
  public List<Subscription> members(Scope scope) {
    return scope.members();
  }
}
