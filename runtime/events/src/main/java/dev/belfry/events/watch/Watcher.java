package dev.belfry.events.watch;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.belfry.events.queue.QueueGroup;
import dev.belfry.support.Daemons;
import dev.belfry.support.Log;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an eye on the buses that have queued events: for queues that stand still, and for the JVM's
 * exit. Its thread and its shutdown hook exist only while there is such a bus. The thread is no
 * daemon, so that the events get through before any hook closes what their listeners need.
 */
final class Watcher {
  static final String NAME = "belfry-watch";

  private static final long TICK_NANOS = MILLISECONDS.toNanos(250);

  // Guarded by the class.
  private static final Set<WatchedQueues> BUSY = new LinkedHashSet<>();
  private static boolean running;
  private static @Nullable Thread hook;
  private static boolean exiting;

  /** Whether the JVM has been kept alive once. Daemons that emit must not do that for ever. */
  private static boolean outlived;

  private Watcher() {}

  /** Watches a bus to which this thread has added a task. */
  static void add(WatchedQueues queues) {
    boolean late;
    synchronized (Watcher.class) {
      BUSY.add(queues);
      installHook();
      late = exiting;
      queues.setWatched(!late);
      startThread();
    }
    // What a listener emits is awaited by whoever awaits that listener.
    if (late && !QueueGroup.anyRunsHere()) {
      ExitDrain.LATE_EMIT.drain(Watcher::busy);
    }
  }

  private static void installHook() {
    if (hook == null && !exiting) {
      hook = Daemons.named("belfry-exit").newThread(Watcher::exit);
      try {
        Runtime.getRuntime().addShutdownHook(hook);
      } catch (IllegalStateException underWay) {
        beginExit();
      } catch (SecurityException forbidden) {
        Log.EVENTS.error("Events that are queued when the JVM exits will be lost.", forbidden);
      }
    }
  }

  private static void startThread() {
    if (!running) {
      try {
        // Not in the emitter's group, all of whose threads a launcher may wait for.
        Thread starting = Daemons.named(NAME, Application.rootGroup()).newThread(Watcher::run);
        starting.setDaemon(outlived);
        starting.start();
        running = true;
      } catch (OutOfMemoryError noThread) { // The event is queued, so its emit must not fail.
        Log.EVENTS.error("Queues that stand still will not be noticed.", noThread);
      }
    }
  }

  static synchronized void remove(WatchedQueues queues) {
    if (BUSY.remove(queues) && BUSY.isEmpty()) {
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

  private static synchronized List<WatchedQueues> busy() {
    return List.copyOf(BUSY);
  }

  private static synchronized boolean staysOnDuty() {
    running = !BUSY.isEmpty();
    return running;
  }

  private static void run() {
    Application application = new Application();
    while (staysOnDuty()) {
      if (Thread.currentThread().isDaemon()) {
        Thread.interrupted(); // Or it would never park again.
        LockSupport.parkNanos(TICK_NANOS);
      } else if (!application.runsAfter(TICK_NANOS)) {
        letTheJvmGo();
        return;
      }
      for (WatchedQueues queues : busy()) {
        try {
          queues.inspect(System.nanoTime());
          removeIfIdle(queues);
        } catch (RuntimeException e) {
          Log.EVENTS.error("The queues of " + queues + " could not be checked.", e);
        }
      }
    }
  }

  private static void letTheJvmGo() {
    try {
      ExitDrain.BEFORE_THE_HOOKS.drain(Watcher::busy);
    } finally {
      synchronized (Watcher.class) {
        outlived = true;
        running = false;
        startThread();
      }
    }
  }

  /** An emitter adds and then reads the flag, and this clears the flag and then looks. */
  private static synchronized void removeIfIdle(WatchedQueues queues) {
    queues.setWatched(false);
    if (queues.isIdle()) {
      queues.forgetOverdue();
      remove(queues);
    } else {
      queues.setWatched(!exiting);
    }
  }

  private static synchronized void beginExit() {
    exiting = true;
    BUSY.forEach(queues -> queues.setWatched(false));
  }

  private static void exit() {
    beginExit();
    ExitDrain.HOOK.drain(Watcher::busy);
  }
}
