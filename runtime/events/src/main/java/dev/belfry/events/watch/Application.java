package dev.belfry.events.watch;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Follows the threads that keep the JVM alive, to tell when it would have begun to exit. */
final class Application {
  /** One of those threads. Only when it has ended is another looked for. */
  private @Nullable Thread witness;

  static ThreadGroup rootGroup() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    return group;
  }

  /** Waits for a time at most, and tells whether the application is still running. */
  boolean runsAfter(long nanos) {
    if (!isRunning()) {
      return false;
    }
    try {
      NANOSECONDS.timedJoin(witness, nanos);
    } catch (InterruptedException e) {
      // The caller comes back.
    }
    return isRunning();
  }

  private boolean isRunning() {
    // Two looks, since one thread may start another and end during the first.
    for (int look = 0; look < 2 && (witness == null || !witness.isAlive()); look++) {
      witness = find();
    }
    return witness != null;
  }

  private static @Nullable Thread find() {
    ThreadGroup root = rootGroup();
    Thread[] threads = new Thread[root.activeCount() * 2 + 16];
    return Arrays.stream(threads, 0, root.enumerate(threads))
        .filter(thread -> !thread.isDaemon())
        // The first is the launcher, which is waiting for the rest.
        .filter(thread -> !thread.getName().equals("DestroyJavaVM"))
        .filter(thread -> !thread.getName().equals(Watcher.NAME))
        .findFirst()
        .orElse(null);
  }
}
