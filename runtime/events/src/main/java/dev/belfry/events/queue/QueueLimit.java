package dev.belfry.events.queue;

/** How many tasks may wait in a queue, and what happens to one more. */
public record QueueLimit(int capacity, WhenFull whenFull) {
  public enum WhenFull {
    BLOCK,
    FAIL,
    DROP_OLDEST
  }
}
