package dev.belfry.events.queue;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A queue that the thread which made it works through, once: first its preloaded tasks, and then
 * the live ones that came meanwhile. After that it takes no more.
 */
public final class ReplayQueue {
  private final Thread replayer = Thread.currentThread();
  private final SerialQueue queue;
  private final Runnable onAdded;

  // Guarded by this.
  private final Queue<Runnable> runs = new ArrayDeque<>();
  private boolean over;

  /** How many more live tasks may be held. It is never refilled, so the replay must end. */
  private int room;

  ReplayQueue(Function<Executor, SerialQueue> newQueue, int room, Runnable onAdded) {
    this.queue = newQueue.apply(this::submit);
    this.room = room;
    this.onAdded = onAdded;
  }

  public SerialQueue queue() {
    return queue;
  }

  /** Holds a live task back, and tells whether it did. With no room left it waits for the end. */
  public boolean hold(Task task) {
    if (!takeRoom() && !Thread.currentThread().equals(replayer)) {
      new Hold().await();
    }
    synchronized (this) {
      if (over) {
        return false;
      }
      queue.preload(task);
    }
    onAdded.run();
    return true;
  }

  private synchronized boolean takeRoom() {
    return room > 0 && room-- > 0;
  }

  private synchronized void submit(Runnable run) {
    runs.add(run);
  }

  /** Works through the queue. */
  public void run() {
    for (Runnable next = nextRun(); next != null; next = nextRun()) {
      next.run();
    }
  }

  private synchronized @Nullable Runnable nextRun() {
    queue.worker().schedule();
    Runnable next = runs.poll();
    if (next == null) {
      end();
    }
    return next;
  }

  private synchronized void end() {
    over = true;
    notifyAll();
  }

  public void close(Losses losses) {
    end();
    queue.close(losses);
  }

  /** A producer's wait for the end. Where that would deadlock, one more task is held instead. */
  private final class Hold implements Wait {
    private boolean waived;

    void await() {
      try (Deadlocks.Blocking blocking = new Deadlocks.Blocking(this)) {
        if (blocking.cycle() == null) {
          synchronized (ReplayQueue.this) {
            while (!over && !waived) {
              ReplayQueue.this.wait();
            }
          }
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    @Override
    public List<Wait> needs() {
      synchronized (ReplayQueue.this) {
        return over || waived ? List.of() : List.of(queue);
      }
    }

    @Override
    public boolean giveWay() {
      synchronized (ReplayQueue.this) {
        waived = true;
        ReplayQueue.this.notifyAll();
      }
      return true;
    }
  }
}
