package dev.belfry.events;

import org.jspecify.annotations.Nullable;

/** Which emit an event is. Every form of the event shares it. */
final class Identity {
  final boolean remote;
  final int attempt;

  /** Made on demand, since most events are never asked. */
  private @Nullable String id;

  Identity(boolean remote, @Nullable String id, int attempt) {
    this.remote = remote;
    this.id = id;
    this.attempt = attempt;
  }

  synchronized String id(Hub hub) {
    if (id == null) {
      id = hub.nextEventId();
    }
    return id;
  }
}
