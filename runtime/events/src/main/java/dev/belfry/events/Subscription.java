package dev.belfry.events;

/** A listener's place on a bus. Closing it removes the listener. */
public interface Subscription extends AutoCloseable {
  /** Removes the listener, which is not called from then on. Closing twice is harmless. */
  @Override
  void close();

  /** Tells whether the listener is still there: not closed, removed, or spent by a {@code once}. */
  boolean isActive();
}
