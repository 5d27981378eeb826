package dev.belfry.kafka;

import org.jspecify.annotations.Nullable;

/** An event could not be sent or received. The bus's error listeners hear of each. */
public final class BridgeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String topic;

  BridgeException(String topic, String problem, @Nullable Throwable cause) {
    super("On topic " + topic + ", " + problem + (problem.endsWith(".") ? "" : "."), cause);
    this.topic = topic;
  }

  /** Returns the Kafka topic. */
  public String topic() {
    return topic;
  }
}
