package dev.belfry.events;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives a new listener the kept events, on the subscribing thread, and holds its live events back
 * until it has had them.
 */
final class Replay {
  /** The replays that are running, over all buses. Their threads never wait for one another. */
  private static final Set<Replay> RUNNING = ConcurrentHashMap.newKeySet();

  private final Thread replayer = Thread.currentThread();
  private final Deque<Call<?, ?>> backlog = new ArrayDeque<>();

  /** How many more live events may be held. It is never refilled, so the replay must end. */
  private int room;

  private boolean over;

  Replay(Registration registration, List<Event<?>> kept, int room) {
    this.room = room;
    Map<Route<?, ?>, Binding<?>> bindings = new HashMap<>();
    registration.bindings.forEach(binding -> bindings.put(binding.route, binding));
    Binding<?> spanning = bindings.get(null);
    for (Event<?> event : kept) {
      Binding<?> binding = bindings.get(event.route);
      if (binding == null
          && registration.pattern != null
          && registration.pattern.matches(event.segments())) {
        binding = spanning;
      }
      if (binding != null) {
        backlog.add(call(event.route, binding, event));
      }
    }
  }

  // The event is of this route, and the binding is this route's or has no typed listener.
  @SuppressWarnings("unchecked")
  private static <P, L> Call<P, L> call(Route<P, L> route, Binding<?> binding, Event<?> event) {
    return new Call<>(route, (Binding<L>) binding, (Event<P>) event);
  }

  /** Holds a live call back, and tells whether it did. With no room left it waits for the end. */
  synchronized boolean hold(Call<?, ?> call) {
    while (!over && room == 0 && canWait()) {
      try {
        wait(Capacity.LOOK_AGAIN_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    if (!over) {
      room = Math.max(0, room - 1);
      backlog.add(call);
    }
    return !over;
  }

  private boolean canWait() {
    Thread current = Thread.currentThread();
    return !current.isInterrupted()
        && !current.equals(replayer)
        && RUNNING.stream().noneMatch(replay -> replay.replayer.equals(current))
        && !Capacity.waitsForThisThread(replayer);
  }

  /**
   * Works through the backlog. Failures are reported, since the subscriber needs its subscription.
   */
  void run() {
    RUNNING.add(this);
    try {
      for (Call<?, ?> call = next(); call != null; call = next()) {
        try {
          call.proceed();
        } catch (Throwable failure) {
          call.abandon(failure);
        }
      }
    } finally {
      RUNNING.remove(this);
    }
  }

  private synchronized @Nullable Call<?, ?> next() {
    if (backlog.isEmpty()) {
      over = true;
      notifyAll();
    }
    return backlog.poll();
  }
}
