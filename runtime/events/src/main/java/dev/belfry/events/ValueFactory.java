package dev.belfry.events;

import dev.belfry.events.access.EmitFacts;
import dev.belfry.events.access.EventValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** This package's side of {@link EventValues}. */
final class ValueFactory extends EventValues {
  @Override
  public <P> Event<P> event(EmitFacts<P> facts, P payload, boolean canStop) {
    return new Event<>(facts, payload, canStop);
  }

  @Override
  public Results<Object> results(List<Object> answers) {
    return Results.of(answers);
  }

  @Override
  public Results<Object> droppedResults() {
    return Results.DROPPED;
  }

  @Override
  public EventDroppedException dropped(String event, String reason, @Nullable Throwable cause) {
    return new EventDroppedException(event, reason, cause);
  }

  @Override
  public boolean isDropOf(String event, Throwable failure) {
    return failure instanceof EventDroppedException drop && event.equals(drop.event);
  }

  @Override
  public IllegalArgumentException unknown(String message) {
    return new UnknownEventException(message);
  }
}
