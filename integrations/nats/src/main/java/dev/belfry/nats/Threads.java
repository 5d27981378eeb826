package dev.belfry.nats;

import java.time.Duration;

/** Waits for a bridge's threads until a deadline. */
final class Threads {
  private Threads() {}

  /** Never zero, which the client takes for no limit. */
  static Duration timeLeft(long deadline) {
    return Duration.ofNanos(Math.max(1_000_000, deadline - System.nanoTime()));
  }

  static void join(Thread thread, long deadline) {
    try {
      if (!thread.equals(Thread.currentThread())) {
        thread.join(timeLeft(deadline).toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
