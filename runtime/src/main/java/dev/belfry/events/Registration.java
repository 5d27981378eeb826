package dev.belfry.events;

import dev.belfry.checks.Require;
import dev.belfry.events.names.NamePattern;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** One subscribed listener, whether it hears one event or many. */
final class Registration implements Subscription {
  private final Hub hub;
  final ListenOptions options;
  final boolean once;

  /** The pattern as written, or null if the listener was given its events by type. */
  final @Nullable NamePattern pattern;

  /** Guarded by the hub's lock. Only a list of several, or a bus pattern's, can change. */
  List<Binding<?>> bindings = List.of();

  /** Null once closed, so that a subscription which is kept does not keep its listener. */
  private volatile @Nullable Object listener;

  /** Whether the listener takes the event's own parameters, not an {@link Event}. */
  final boolean typed;

  // Set, if at all, before the registration goes live.
  @Nullable SerialQueue mailbox;
  @Nullable Runnable onEnd;

  /** Whether it is a bridge's, which no {@code off} removes. */
  boolean pinned;

  /** Holds live events back while kept ones are replayed. */
  volatile @Nullable Replay replay;

  Registration(
      Hub hub,
      Object listener,
      boolean typed,
      @Nullable NamePattern pattern,
      ListenOptions options,
      boolean once) {
    this.hub = hub;
    this.listener = Require.present(listener, "listener");
    this.typed = typed;
    this.pattern = pattern;
    this.options = Require.present(options, "options");
    this.once = once;
    this.mailbox = options.executor == null ? null : hub.queues().on(options.executor);
  }

  @Nullable Object listener() {
    return listener;
  }

  /** Tells whether generated code may call the listener with no help from the runtime. */
  boolean isPlain() {
    return typed && !once && mailbox == null && replay == null;
  }

  /** Describes this registration. Needs the hub's lock. */
  ListenerInfo describe(Object listener) {
    StringJoiner names = new StringJoiner(",");
    for (Binding<?> binding : bindings) {
      if (binding.route != null) {
        names.add(binding.route.row.name());
      }
    }
    return new ListenerInfo(
        pattern != null ? pattern.toString() : names.toString(), listener, options.order, once);
  }

  /** Ends the registration, and tells whether it was this call that did so. */
  boolean end() {
    Hooks<ListenerInfo> hooks = hub.listenerRemoved;
    ListenerInfo info;
    synchronized (hub.lock) {
      Object ended = listener;
      if (ended == null) {
        return false;
      }
      listener = null;
      info = hooks == null ? null : describe(ended);
      for (Binding<?> binding : bindings) {
        hub.routes.unbind(binding);
      }
      bindings = List.of();
    }
    if (onEnd != null) {
      onEnd.run();
      onEnd = null;
    }
    if (hooks != null && info != null) {
      hooks.announce(info);
    }
    return true;
  }

  @Override
  public void close() {
    end();
  }

  @Override
  public boolean isActive() {
    return listener != null;
  }
}
