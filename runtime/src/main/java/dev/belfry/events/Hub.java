package dev.belfry.events;

import dev.belfry.events.names.NameSyntax;
import org.jspecify.annotations.Nullable;

/** What stands behind a {@link Bus}: its settings, its parts, and the one lock that they share. */
final class Hub {
  /** Guards every change to who hears what. No listener runs under it. */
  final Object lock = new Object();

  final String name;
  final boolean lenient;
  final NameSyntax syntax;
  final Failures failures;
  final Routes routes = new Routes(this);
  final Listeners listeners = new Listeners(this);
  final Hooks<ListenerInfo> listenerAdded = new Hooks<>("onListenerAdded");
  final Hooks<ListenerInfo> listenerRemoved = new Hooks<>("onListenerRemoved");
  private volatile boolean closed;

  Hub(Bus.Builder settings) {
    name = settings.name;
    lenient = settings.lenient;
    syntax = settings.syntax;
    failures = new Failures(settings.errorPolicy);
  }

  boolean isClosed() {
    return closed;
  }

  /** Refuses an emit of the named event, or else a subscription, on a closed bus. */
  void checkOpen(@Nullable String event) {
    if (closed) {
      throw new IllegalStateException(
          "Bus '"
              + name
              + "' is closed, so "
              + (event == null
                  ? "it takes no more listeners."
                  : "'" + event + "' was not emitted."));
    }
  }

  void close() {
    synchronized (lock) {
      closed = true;
      routes.declared().forEach(Route::changed);
    }
    listeners.all(null).forEach(Registration::end);
  }
}
