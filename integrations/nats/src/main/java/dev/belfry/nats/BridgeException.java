package dev.belfry.nats;

import org.jspecify.annotations.Nullable;

/** An event could not be sent or received. The bus's error listeners hear of each. */
public final class BridgeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String subject;

  BridgeException(String subject, String problem, @Nullable Throwable cause) {
    super("On subject " + subject + ", " + problem + ".", cause);
    this.subject = subject;
  }

  /** Returns the NATS subject. */
  public String subject() {
    return subject;
  }
}
