package dev.belfry.events.access;

import dev.belfry.events.Belfry;
import dev.belfry.events.Event;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.Results;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the values that a user can hold but not make. */
public abstract class EventValues {
  private static volatile @Nullable EventValues instance;

  protected EventValues() {}

  /**
   * Takes the one implementation. {@link Belfry} offers it, because a plain bus never loads that.
   */
  public static void install(EventValues implementation) {
    instance = implementation;
  }

  public static EventValues get() {
    if (instance == null) {
      var unused = Belfry.version();
    }
    return Objects.requireNonNull(instance);
  }

  /** Makes what one listener sees. Unless it {@code canStop}, its {@code stop()} does nothing. */
  public abstract <P> Event<P> event(EmitFacts<P> facts, P payload, boolean canStop);

  public abstract Results<Object> results(List<Object> answers);

  /** Returns the results of an emit that a pause has dropped. */
  public abstract Results<Object> droppedResults();

  public abstract EventDroppedException dropped(
      String event, String reason, @Nullable Throwable cause);

  /** Tells whether a failure is the drop of the event of this name. */
  public abstract boolean isDropOf(String event, Throwable failure);

  public abstract IllegalArgumentException unknown(String message);
}
