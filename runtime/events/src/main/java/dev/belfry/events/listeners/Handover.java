package dev.belfry.events.listeners;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Thrown by a fused listener to the generated emitter, which passes it on to the general path. */
public final class Handover extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Says that a fusion is broken. It holds no trace and no cause, so it can be shared. */
  @SuppressWarnings("StaticAssignmentOfThrowable")
  public static final RuntimeException BEFORE_ANY_TURN = new Handover(0, null, null, null);

  private final int turnsTaken;
  private final transient @Nullable Object listener;
  private final transient @Nullable Object answer;

  private Handover(
      int turnsTaken,
      @Nullable Object listener,
      @Nullable Object answer,
      @Nullable Throwable failure) {
    super(null, failure, false, false);
    this.turnsTaken = turnsTaken;
    this.listener = listener;
    this.answer = answer;
  }

  /** Makes the handover after a turn, whose listener has failed unless the fusion only broke. */
  public static RuntimeException after(
      int turn, Object listener, @Nullable Object answer, Throwable thrown) {
    return new Handover(turn + 1, listener, answer, BEFORE_ANY_TURN.equals(thrown) ? null : thrown);
  }

  /** Returns how many of the fused listeners have had their turn. */
  public int turnsTaken() {
    return turnsTaken;
  }

  /** Returns the last of those, which has thrown the cause if there is one. */
  public Object listener() {
    return Objects.requireNonNull(listener);
  }

  /** Returns the first answer that they gave, if any. */
  public @Nullable Object answer() {
    return answer;
  }
}
