package dev.belfry.events;

import dev.belfry.events.access.FailedTurn;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A failure, as {@link Bus#onError error listeners} see it.
 *
 * @param eventName the event that was being delivered
 * @param listener the object that was subscribed; or a description, if the failure is no listener's
 * @param cause what it threw
 */
public record ListenerFailure(String eventName, Object listener, Throwable cause) {
  /** Returns the object that was subscribed; or a description, if the failure is no listener's. */
  @Override
  public Object listener() {
    return listener instanceof FailedTurn turn ? turn.listener() : listener;
  }

  /**
   * Returns the event that failed or was dropped, with its id, attempt and arguments. It is empty
   * for a report that is about no one event in delivery, such as a message that cannot be read.
   *
   * <pre>{@code
   * bus.onError(failure -> failure.event().ifPresent(event -> log(event.id(), event.args())));
   * }</pre>
   */
  public Optional<Event<?>> event() {
    return listener instanceof FailedTurn turn ? Optional.of(turn.event()) : Optional.empty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ListenerFailure failure
        && Objects.equals(eventName, failure.eventName)
        && Objects.equals(listener(), failure.listener())
        && Objects.equals(cause, failure.cause);
  }

  @Override
  public int hashCode() {
    return Objects.hash(eventName, listener(), cause);
  }

  @Override
  public String toString() {
    return "ListenerFailure[eventName="
        + eventName
        + ", listener="
        + listener()
        + ", cause="
        + cause
        + "]";
  }
}
