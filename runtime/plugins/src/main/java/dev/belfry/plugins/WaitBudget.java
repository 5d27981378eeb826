package dev.belfry.plugins;

import java.time.Duration;
import java.util.function.Consumer;

/** The time that one install, removal or close may spend waiting for queued events, in all. */
final class WaitBudget {
  private Duration left;

  WaitBudget(Duration limit) {
    left = limit;
  }

  /** Runs a wait with the time that is left, and takes off what it used. */
  void spend(Consumer<Duration> wait) {
    long start = System.nanoTime();
    wait.accept(left.isNegative() ? Duration.ZERO : left);
    left = left.minusNanos(System.nanoTime() - start);
  }

  /** Runs code in the middle of a wait, whose time is not taken off. */
  void pause(Runnable code) {
    long start = System.nanoTime();
    code.run();
    left = left.plusNanos(System.nanoTime() - start);
  }
}
