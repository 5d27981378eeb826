package dev.belfry.events.hosting;

import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.spi.OnMethods;
import java.util.stream.Stream;

/** A subscription that stands for those in a scope. */
public interface SubscriptionGroup extends Subscription {
  Scope scope();

  /** Takes a subscription apart, as far as it is made of Belfry's groups. */
  static Stream<Subscription> parts(Subscription whole) {
    if (whole instanceof SubscriptionGroup group) {
      return parts(group.scope());
    } else if (whole instanceof OnMethods methods) {
      return methods.parts().stream().flatMap(SubscriptionGroup::parts);
    } else if (whole instanceof Scope scope) {
      return BusAccess.get().members(scope).stream().flatMap(SubscriptionGroup::parts);
    }
    return Stream.of(whole);
  }
}
