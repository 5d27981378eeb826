package dev.belfry.events;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Gives a new listener with no executor the kept events, and holds its live events back until it
 * has had them. They wait in a queue whose executor is this, the subscribing thread.
 */
final class Replay implements Executor {
  private final Thread replayer = Thread.currentThread();
  private final Queues queues;
  final SerialQueue queue;

  // Guarded by this.
  private final Queue<Runnable> turns = new ArrayDeque<>();
  private boolean over;

  /** How many more live events may be held. It is never refilled, so the replay must end. */
  private int room;

  Replay(Queues queues) {
    this.queues = queues;
    this.queue = queues.on(this);
    this.room = queues.capacity;
  }

  /** Makes the calls that give a registration those of the kept events that it listens to. */
  static List<Call<?, ?>> calls(Registration registration, List<Event<?>> kept) {
    Map<Route<?, ?>, Binding<?>> bindings = new HashMap<>();
    registration.bindings.forEach(binding -> bindings.put(binding.route, binding));
    Binding<?> spanning = bindings.get(null);
    List<Call<?, ?>> calls = new ArrayList<>();
    for (Event<?> event : kept) {
      Binding<?> binding = bindings.get(event.route);
      if (binding == null
          && registration.pattern != null
          && registration.pattern.matches(event.segments())) {
        binding = spanning;
      }
      if (binding != null) {
        calls.add(call(event.route, binding, event));
      }
    }
    return calls;
  }

  // The event is of this route, and the binding is this route's or has no typed listener.
  @SuppressWarnings("unchecked")
  private static <P, L> Call<P, L> call(Route<P, L> route, Binding<?> binding, Event<?> event) {
    return new Call<>(route, (Binding<L>) binding, (Event<P>) event);
  }

  /** Holds a live call back, and tells whether it did. With no room left it waits for the end. */
  boolean hold(Call<?, ?> call) {
    if (!takeRoom() && !Thread.currentThread().equals(replayer)) {
      new Hold().await();
    }
    synchronized (this) {
      if (over) {
        return false;
      }
      queue.preload(call);
    }
    queues.busy();
    return true;
  }

  private synchronized boolean takeRoom() {
    return room > 0 && room-- > 0;
  }

  @Override
  public synchronized void execute(Runnable turn) {
    turns.add(turn);
  }

  /**
   * Works through the queue. Failures are reported, since the subscriber needs its subscription.
   */
  void run() {
    for (Runnable next = nextTurn(); next != null; next = nextTurn()) {
      next.run();
    }
  }

  private synchronized @Nullable Runnable nextTurn() {
    queue.worker.schedule();
    Runnable next = turns.poll();
    if (next == null) {
      end();
    }
    return next;
  }

  private synchronized void end() {
    over = true;
    notifyAll();
  }

  void close(Losses losses) {
    end();
    queue.close(losses);
  }

  /** An emitter's wait for the end. Where that would deadlock, one more event is held instead. */
  private final class Hold implements Wait {
    private boolean waived;

    void await() {
      try (Deadlocks.Blocking blocking = new Deadlocks.Blocking(this)) {
        if (blocking.cycle() == null) {
          synchronized (Replay.this) {
            while (!over && !waived) {
              Replay.this.wait();
            }
          }
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    @Override
    public List<Wait> needs() {
      synchronized (Replay.this) {
        return over || waived ? List.of() : List.of(queue);
      }
    }

    @Override
    public boolean giveWay() {
      synchronized (Replay.this) {
        waived = true;
        Replay.this.notifyAll();
      }
      return true;
    }
  }
}
