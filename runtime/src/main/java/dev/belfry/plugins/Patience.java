package dev.belfry.plugins;

import java.time.Duration;
import java.util.function.Consumer;

/** The time that one install, removal or close may spend waiting for queued events, in all. */
final class Patience {
  private Duration left;

  Patience(Duration limit) {
    left = limit;
  }

  /** Runs a wait with the time that is left, and takes off what it used. */
  void spend(Consumer<Duration> wait) {
    long start = System.nanoTime();
    wait.accept(left);
    left = Duration.ofNanos(Math.max(0, left.toNanos() - (System.nanoTime() - start)));
  }
}
