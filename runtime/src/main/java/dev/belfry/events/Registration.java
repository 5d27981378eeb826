package dev.belfry.events;

import dev.belfry.checks.Require;
import dev.belfry.events.names.NamePattern;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One subscribed listener, whether it hears one event or many. */
final class Registration implements Subscription {
  final Hub hub;

  /** The view that it came through, if any. */
  final @Nullable Lease lease;

  final ListenOptions options;
  final boolean once;

  /** The pattern as written, or null if the listener was given its events by type. */
  final @Nullable NamePattern pattern;

  /** Guarded by the hub's lock. Only a list of several, or a bus pattern's, can change. */
  List<Binding<?>> bindings = List.of();

  /** Null once closed, so that a subscription which is kept does not keep its listener. */
  private volatile @Nullable Object listener;

  /** The object whose {@code @On} method the listener calls. Guarded by the hub's lock. */
  private @Nullable Object target;

  /** Whether the listener takes the event's own parameters, not an {@link Event}. */
  final boolean typed;

  // Set, if at all, before the registration goes live.
  @Nullable SerialQueue mailbox;
  @Nullable Runnable onEnd;

  /** Whether it is a bridge's, which no {@code off} removes. */
  boolean pinned;

  /** Holds live events back while kept ones are replayed on the subscribing thread. */
  volatile @Nullable Replay replay;

  private final @Nullable AtomicBoolean spent;
  private volatile long lastEpoch = Long.MAX_VALUE;
  private volatile @Nullable String retirement;
  private volatile @Nullable EventDroppedException lost;

  Registration(
      Bus bus,
      Object listener,
      boolean typed,
      @Nullable NamePattern pattern,
      ListenOptions options,
      boolean once) {
    this.hub = bus.hub;
    this.lease = bus.lease;
    this.listener = Require.present(listener, "listener");
    this.typed = typed;
    this.pattern = pattern;
    this.options = Require.present(options, "options");
    this.once = once;
    this.spent = once ? new AtomicBoolean() : null;
    this.mailbox = options.executor == null ? null : hub.queues().on(options.executor);
  }

  @Nullable Object listener() {
    return listener;
  }

  /** Says that the listener calls a method of an object, by which {@code off} then knows it. */
  void calls(Object target) {
    synchronized (hub.lock) {
      this.target = listener == null ? null : target;
    }
  }

  boolean isOf(Object subscribed) {
    synchronized (hub.lock) {
      return listener == subscribed || target == subscribed;
    }
  }

  /** Tells whether generated code may call the listener with no help from the runtime. */
  boolean isPlain() {
    return typed
        && !once
        && mailbox == null
        && replay == null
        && lastEpoch == Long.MAX_VALUE
        && retirement == null;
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

  /** Takes the one event of a {@code once}, and tells whether the listener may have this one. */
  boolean spend() {
    return spent == null || spent.compareAndSet(false, true);
  }

  boolean isSpent() {
    return spent != null && spent.get();
  }

  /** Makes the events of later {@linkplain Cutoff epochs} not due. Needs the hub's lock. */
  void cutOff(long epoch) {
    if (epoch < lastEpoch) {
      lastEpoch = epoch;
      changed();
    }
  }

  long lastEpoch() {
    return lastEpoch;
  }

  /** Has its events choose their path again. Needs the hub's lock. */
  void changed() {
    for (Binding<?> binding : bindings) {
      if (binding.route != null) {
        binding.route.changed();
      }
    }
  }

  /**
   * Says why it is being closed on the user's behalf. Needs the hub's lock, until it is removed.
   */
  void retire(String reason) {
    retirement = reason;
  }

  @Nullable String retirement() {
    return retirement;
  }

  /** Notes a drop, if its retirement is the cause. */
  void noteLoss(EventDroppedException drop) {
    if (retirement != null) {
      lost = drop;
    }
  }

  /** Returns the last drop that its retirement caused, if there was one. */
  @Nullable EventDroppedException lost() {
    return lost;
  }

  boolean isClosedByUser() {
    return listener == null && retirement == null;
  }

  /** Ends the registration at the user's wish, and tells whether it was this call that did so. */
  boolean end() {
    Runnable rest;
    synchronized (hub.lock) {
      if (listener == null) {
        return false;
      }
      rest = remove();
    }
    if (mailbox != null || replay != null) {
      // Nothing is owed now, so this counts nothing. It frees whoever waits on these queues.
      Losses none = new Losses("its listener was closed", null);
      closeQueues(none);
      none.report();
    }
    rest.run();
    return true;
  }

  void closeQueues(Losses losses) {
    Replay replaying = replay;
    if (replaying != null) {
      replaying.close(losses);
    }
    if (mailbox != null) {
      mailbox.close(losses);
    }
  }

  /** Takes it off the bus, under the hub's lock. Returns what is to be done outside that. */
  Runnable remove() {
    Object ended = listener;
    Hooks<ListenerInfo> hooks = hub.listenerRemoved;
    ListenerInfo info =
        hooks == null || ended == null || bindings.isEmpty() ? null : describe(ended);
    Runnable last = onEnd;
    listener = null;
    target = null;
    onEnd = null;
    for (Binding<?> binding : bindings) {
      hub.routes.unbind(binding);
    }
    bindings = List.of();
    if (lease != null) {
      lease.remove(this);
    }
    return () -> {
      if (last != null) {
        last.run();
      }
      if (hooks != null && info != null) {
        hooks.announce(info);
      }
    };
  }

  @Override
  public void close() {
    if (pinned) {
      Closing.atOnce(this, "its bridge was closed first");
    } else {
      end();
    }
  }

  @Override
  public boolean isActive() {
    return listener != null && lastEpoch == Long.MAX_VALUE;
  }
}
