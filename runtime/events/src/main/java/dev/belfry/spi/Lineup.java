package dev.belfry.spi;

import org.jspecify.annotations.Nullable;

/**
 * The listeners of one event at one moment, where a {@link Snapshot} will not do: there are many,
 * some take an {@code Event}, or the bus counts or guards its emits. Generated code still calls the
 * typed ones itself.
 *
 * @param <P> the event's payload record
 * @param <L> its typed listener
 */
public abstract class Lineup<P, L> {
  /** Not volatile, for the reason that {@link Snapshot} gives. */
  private boolean stale;

  /** For the runtime. */
  protected Lineup() {}

  final void markStale() {
    stale = true;
  }

  /** Tells whether a listener may have been closed since. */
  protected final boolean isStale() {
    return stale;
  }

  /** Returns the number of turns. */
  public abstract int size();

  /** Tells whether {@link #begin} needs the payload, because a listener takes an {@code Event}. */
  public abstract boolean wantsPayload();

  /**
   * Counts an emit and enters the nesting guard. Returns the emit's state for the other methods, or
   * null if it needs none. {@link #end} must follow.
   *
   * @throws IllegalStateException if emits are nested too deeply
   */
  public abstract @Nullable Object begin(@Nullable P payload);

  /**
   * Returns the typed listener whose turn it is, or null if there is none to call. A listener that
   * takes an {@code Event} is called here.
   */
  public abstract @Nullable L at(int turn, @Nullable Object emit);

  /**
   * Takes over when the listener before {@code turn} has thrown: applies the error policy, runs the
   * other listeners, and returns the first of their answers or null.
   */
  @SuppressWarnings("TypeParameterUnusedInFormals") // The generated caller knows the type.
  public abstract <A> @Nullable A recover(
      P payload, @Nullable Object emit, int turn, Throwable failure);

  /** Leaves the nesting guard. */
  public abstract void end(@Nullable Object emit);
}
