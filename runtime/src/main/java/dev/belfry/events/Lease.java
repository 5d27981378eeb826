package dev.belfry.events;

/** What has been subscribed and attached through a {@linkplain Bus#view view} of a bus. */
final class Lease {
  private final Scope subscriptions = Scope.create();

  void checkOpen(Hub hub) {
    if (!subscriptions.isActive()) {
      throw new IllegalStateException("This view of " + hub + " is closed.");
    }
  }

  Subscription hold(Hub hub, Subscription subscription) {
    subscriptions.add(subscription);
    checkOpen(hub);
    return subscription;
  }

  void close(Hub hub) {
    subscriptions.close();
    hub.routes.release(this);
  }
}
