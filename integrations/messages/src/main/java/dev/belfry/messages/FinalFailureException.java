package dev.belfry.messages;

import org.jspecify.annotations.Nullable;

/**
 * What a listener throws to say that trying again would not help. An event from an outbox or a
 * stream then becomes a dead letter at once. It counts as the cause of another exception too.
 *
 * <pre>{@code
 * if (!accounts.contains(id)) throw new FinalFailureException("There is no account " + id);
 * }</pre>
 */
public class FinalFailureException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Makes one whose message says what an operator has to mend. */
  public FinalFailureException(String message) {
    super(message);
  }

  /** Makes one that marks another failure as final. */
  public FinalFailureException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
