package dev.belfry.events;

import dev.belfry.events.handle.BusHandle;
import dev.belfry.events.hosting.BusAccess;
import java.util.List;

/** This package's side of {@link BusAccess}. */
final class BusAccessProvider extends BusAccess {
  @Override
  public BusHandle handle(Bus bus) {
    return bus.handle;
  }

  @Override
  public List<Subscription> members(Scope scope) {
    return scope.members();
  }
}
