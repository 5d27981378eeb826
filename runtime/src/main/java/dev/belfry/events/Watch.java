package dev.belfry.events;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.belfry.checks.Daemons;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an eye on the buses that have queued events: for queues that stand still, and for the JVM's
 * exit. Its thread and its shutdown hook exist only while there is such a bus.
 */
final class Watch {
  private static final long TICK_NANOS = MILLISECONDS.toNanos(250);

  // Guarded by the class.
  private static final Set<Queues> BUSY = new LinkedHashSet<>();
  private static @Nullable Thread thread;
  private static @Nullable Thread hook;
  private static boolean exiting;

  private Watch() {}

  /** Watches a bus to which this thread has added a task. */
  static void add(Queues queues) {
    boolean late;
    synchronized (Watch.class) {
      BUSY.add(queues);
      installHook();
      late = exiting;
      queues.watched = !late;
      startThread();
    }
    if (late) {
      Exit.awaitLateEvent(Watch::busy);
    }
  }

  private static void installHook() {
    if (hook == null && !exiting) {
      hook = Daemons.named("belfry-exit").newThread(Watch::exit);
      try {
        Runtime.getRuntime().addShutdownHook(hook);
      } catch (IllegalStateException underWay) {
        beginExit();
      } catch (SecurityException forbidden) {
        Failures.log("Events that are queued when the JVM exits will be lost.", forbidden);
      }
    }
  }

  private static void startThread() {
    if (thread == null) {
      try {
        Thread starting = Daemons.named("belfry-watch").newThread(Watch::run);
        starting.start();
        thread = starting;
      } catch (OutOfMemoryError noThread) { // The event is queued, so its emit must not fail.
        Failures.log("Queues that stand still will not be noticed.", noThread);
      }
    }
  }

  static synchronized void remove(Queues queues) {
    if (BUSY.remove(queues) && BUSY.isEmpty()) {
      LockSupport.unpark(thread);
      thread = null;
      try {
        if (hook != null && !exiting) {
          Runtime.getRuntime().removeShutdownHook(hook);
          hook = null;
        }
      } catch (IllegalStateException | SecurityException stays) {
        // It is running already, or was never added.
      }
    }
  }

  private static synchronized List<Queues> busy() {
    return List.copyOf(BUSY);
  }

  private static synchronized boolean isOnDuty() {
    return Thread.currentThread().equals(thread);
  }

  private static void run() {
    while (isOnDuty()) {
      LockSupport.parkNanos(TICK_NANOS);
      Thread.interrupted(); // Or it would never park again.
      for (Queues queues : busy()) {
        try {
          queues.inspect(System.nanoTime());
          removeIfIdle(queues);
        } catch (RuntimeException e) {
          Failures.log("The queues of " + queues + " could not be checked.", e);
        }
      }
    }
  }

  /** An emitter adds and then reads the flag, and this clears the flag and then looks. */
  private static synchronized void removeIfIdle(Queues queues) {
    queues.watched = false;
    if (new Drain(List.of(queues), task -> true).busy().isEmpty()) {
      remove(queues);
    } else {
      queues.watched = !exiting;
    }
  }

  private static synchronized void beginExit() {
    exiting = true;
    BUSY.forEach(queues -> queues.watched = false);
  }

  private static void exit() {
    beginExit();
    Exit.drain(Watch::busy);
  }
}
