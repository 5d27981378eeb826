package dev.belfry.messages.bridge;

import java.time.Duration;

/** Waits for a bridge's threads until a deadline. */
public final class Threads {
  private Threads() {}

  /** Never zero, which a client may take for no limit. */
  public static Duration timeLeft(long deadline) {
    return Duration.ofNanos(Math.max(1_000_000, deadline - System.nanoTime()));
  }

  public static void join(Thread thread, long deadline) {
    try {
      if (!thread.equals(Thread.currentThread())) {
        thread.join(timeLeft(deadline).toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
