package dev.belfry.messages.bridge;

/** Brings messages from the broker to the listeners. */
public interface Receiver {
  void start();

  /** Stops taking messages, and finishes those that it has until the deadline. */
  void close(long deadline);
}
