package dev.belfry.spi;

import org.jspecify.annotations.Nullable;

/**
 * A listener's place in a slot's snapshot. Closing the subscription empties the link, so an emit
 * that already holds the snapshot skips it.
 *
 * @param <L> the typed listener
 */
public abstract class Link<L> {
  /**
   * Not volatile, which would keep the JIT from merging the calls. A close that is ordered before
   * the listener's turn is seen all the same, and each emit starts from a volatile snapshot.
   */
  @Nullable L listener;

  /** Makes a link to {@code listener}. */
  protected Link(@Nullable L listener) {
    this.listener = listener;
  }

  /** Returns the listener, or null once the link is empty. */
  protected final @Nullable L listener() {
    return listener;
  }

  /** Lets go of the listener. */
  protected final void empty() {
    listener = null;
  }
}
