package dev.belfry.nats;

/** Brings messages from the broker to the inbox. */
interface Receiver {
  void start();

  /** Stops taking messages, and finishes those that it has until the deadline. */
  void close(long deadline);
}
