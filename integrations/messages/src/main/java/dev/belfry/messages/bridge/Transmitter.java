package dev.belfry.messages.bridge;

/** Takes messages to the broker. */
public interface Transmitter {
  void start();

  /** Takes a message into the buffer, or throws why it cannot. It never waits on the network. */
  void send(Outgoing message);

  /** Sends what is buffered until the deadline, and reports the rest. */
  void close(long deadline);
}
