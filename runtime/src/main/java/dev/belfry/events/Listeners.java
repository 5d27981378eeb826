package dev.belfry.events;

import dev.belfry.checks.Require;
import dev.belfry.events.names.NamePattern;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Adds, finds and removes the listeners of a bus. A method that takes {@code among} works on the
 * events of one emitter, or on the whole bus if that is null. One that takes {@code through}
 * removes only what came through that view, or anything if it is null.
 */
final class Listeners {
  private final Hub hub;

  Listeners(Hub hub) {
    this.hub = hub;
  }

  /** Adds a typed listener of one event. */
  <L> Registration addTyped(
      Bus bus, Route<?, L> route, L listener, ListenOptions options, boolean once) {
    Registration registration = new Registration(bus, listener, true, null, options, once);
    return add(registration, List.of(new Binding<>(registration, route, listener)));
  }

  /** Adds an object that implements a whole schema. */
  Registration addSubscriber(
      Bus bus, List<Route<?, ?>> routes, Object subscriber, ListenOptions options) {
    Registration registration = new Registration(bus, subscriber, true, null, options, false);
    List<Binding<?>> bindings = new ArrayList<>();
    for (Route<?, ?> route : routes) {
      bindings.add(route.adapt(registration, subscriber));
    }
    return add(registration, bindings);
  }

  /** Adds a consumer of {@link Event}s, for those that match the pattern or else for all. */
  Registration addConsumer(@Nullable List<Route<?, ?>> among, Registration registration) {
    return add(registration, among == null ? null : consumerBindings(registration, among));
  }

  private static List<Binding<?>> consumerBindings(
      Registration registration, List<Route<?, ?>> among) {
    List<Binding<?>> bindings = new ArrayList<>();
    for (Route<?, ?> route : among) {
      if (registration.pattern == null || registration.pattern.matches(route.segments)) {
        bindings.add(new Binding<>(registration, route, null));
      }
    }
    return bindings;
  }

  /** Makes a registration live. With no bindings given, its pattern spans the whole bus. */
  private Registration add(Registration registration, @Nullable List<Binding<?>> bindings) {
    Hooks<ListenerInfo> hooks = hub.listenerAdded;
    ListenerInfo info;
    boolean replaying;
    synchronized (hub.lock) {
      hub.checkOpen(null);
      if (registration.lease != null) {
        registration.lease.add(registration);
      }
      if (bindings == null) {
        bindings = consumerBindings(registration, hub.routes.declared());
        bindings.add(new Binding<>(registration, null, null));
      }
      registration.bindings = bindings;
      replaying = registration.options.replay && preload(registration);
      for (Binding<?> binding : bindings) {
        hub.routes.bind(binding);
      }
      info = hooks == null ? null : describe(registration);
    }
    if (hooks != null && info != null) {
      hooks.announce(info);
    }
    if (replaying) {
      replay(registration);
    }
    return registration;
  }

  /** Puts the kept events ahead of any live one, and tells whether there are any. */
  private boolean preload(Registration registration) {
    List<Call<?, ?>> calls =
        Replay.calls(
            registration, hub.history().replayFor(registration.options.order, registration.once));
    if (calls.isEmpty()) {
      return false;
    }
    SerialQueue queue = registration.mailbox;
    if (queue == null) {
      Replay replay = new Replay(hub.queues());
      registration.replay = replay;
      queue = replay.queue;
    }
    for (Call<?, ?> call : calls) {
      queue.preload(call);
    }
    return true;
  }

  private void replay(Registration registration) {
    Replay replay = registration.replay;
    if (replay == null) {
      Objects.requireNonNull(registration.mailbox).worker.schedule();
      hub.queues().busy();
      return;
    }
    replay.run();
    synchronized (hub.lock) {
      registration.replay = null;
      registration.changed();
    }
  }

  /** Counts the listeners that hear some event which the pattern matches. */
  int count(@Nullable List<Route<?, ?>> among, NamePattern pattern) {
    synchronized (hub.lock) {
      Set<Registration> found = on(Routes.matching(pattern, orAll(among)));
      if (among == null) {
        for (Binding<?> binding : hub.routes.patterns.present()) {
          if (pattern.overlaps(Objects.requireNonNull(binding.registration.pattern))) {
            found.add(binding.registration);
          }
        }
      }
      return found.size();
    }
  }

  /** Describes the listeners that an event would reach, in the order they would be called. */
  List<ListenerInfo> reachedBy(Route<?, ?> route) {
    synchronized (hub.lock) {
      return Arrays.stream(route.listeners())
          .map(binding -> describe(binding.registration))
          .toList();
    }
  }

  private static ListenerInfo describe(Registration live) {
    return live.describe(Objects.requireNonNull(live.listener()));
  }

  /**
   * Removes the typed listeners of the events that a pattern matches, and the listeners by pattern
   * that hear nothing else.
   */
  void remove(@Nullable List<Route<?, ?>> among, NamePattern pattern, @Nullable Lease through) {
    List<Registration> ended = new ArrayList<>();
    synchronized (hub.lock) {
      Set<Route<?, ?>> matched = new HashSet<>(Routes.matching(pattern, orAll(among)));
      for (Registration registration : removable(among, through)) {
        List<Binding<?>> inside = new ArrayList<>();
        for (Binding<?> binding : registration.bindings) {
          if (binding.route != null
              ? matched.contains(binding.route)
              : among == null && pattern.covers(Objects.requireNonNull(registration.pattern))) {
            inside.add(binding);
          }
        }
        if (inside.size() == registration.bindings.size()) {
          ended.add(registration);
        } else if (registration.typed && !inside.isEmpty()) {
          inside.forEach(Binding::withdraw);
          inside.forEach(hub.routes::unbind);
          registration.bindings.removeAll(inside);
        }
      }
    }
    ended.forEach(Registration::end);
  }

  /** Removes every registration of one listener, and tells whether there was any. */
  boolean removeListener(
      @Nullable List<Route<?, ?>> among, Object listener, @Nullable Lease through) {
    Require.present(listener, "listener");
    boolean removed = false;
    for (Registration registration : removable(among, through)) {
      removed |= registration.isOf(listener) && registration.end();
    }
    return removed;
  }

  /** Returns the registrations that an {@code off} may remove. */
  Set<Registration> removable(@Nullable List<Route<?, ?>> among, @Nullable Lease through) {
    Set<Registration> found = all(among);
    found.removeIf(each -> each.pinned || (through != null && !through.covers(each.lease)));
    return found;
  }

  /** Returns the registrations that hear any of the events, or all that the bus has. */
  Set<Registration> all(@Nullable List<Route<?, ?>> among) {
    synchronized (hub.lock) {
      Set<Registration> found = on(orAll(among));
      if (among == null) {
        hub.routes.patterns.present().forEach(binding -> found.add(binding.registration));
      }
      return found;
    }
  }

  private List<Route<?, ?>> orAll(@Nullable List<Route<?, ?>> among) {
    return among != null ? among : hub.routes.declared();
  }

  private static Set<Registration> on(List<Route<?, ?>> routes) {
    Set<Registration> found = new LinkedHashSet<>();
    for (Route<?, ?> route : routes) {
      route.roster.present().forEach(binding -> found.add(binding.registration));
    }
    return found;
  }
}
