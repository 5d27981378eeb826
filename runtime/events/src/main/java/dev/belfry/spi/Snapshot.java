package dev.belfry.spi;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The typed listeners of one event at one moment, in the order they are called.
 *
 * @param <L> the typed listener
 */
public final class Snapshot<L> {
  private static final @Nullable Object[] NONE = {};

  private final Supplier<@Nullable L>[] links;

  // The listeners themselves, so that a call follows as few references as it can.
  private final @Nullable Object[] all;
  private final int size;
  private final @Nullable L first;
  private final @Nullable L second;
  private final @Nullable L third;
  private final @Nullable L fourth;

  /**
   * Whether a listener may have been closed since. Not volatile, which would keep the JIT from
   * merging the calls: a close that is ordered before a listener's turn is seen all the same.
   */
  private boolean stale;

  Snapshot(Supplier<@Nullable L>[] links) {
    this.links = links;
    size = links.length;
    all = size > 4 ? new Object[size] : NONE;
    for (int turn = 4; turn < size; turn++) {
      all[turn] = links[turn].get();
    }
    first = current(0);
    second = current(1);
    third = current(2);
    fourth = current(3);
  }

  void markStale() {
    stale = true;
  }

  /** Returns the number of turns. */
  public int size() {
    return size;
  }

  /** Returns the listener whose turn it is, or null if it has been closed or there is none. */
  @SuppressWarnings("unchecked") // The array holds what the links gave.
  public @Nullable L at(int turn) {
    if (stale) {
      return current(turn);
    }
    if (turn >= 4) {
      return (L) all[turn];
    }
    return turn == 0 ? first : turn == 1 ? second : turn == 2 ? third : fourth;
  }

  private @Nullable L current(int turn) {
    return turn < links.length ? links[turn].get() : null;
  }

  /** Returns what the snapshot was made from. */
  Supplier<@Nullable L>[] links() {
    return links;
  }
}
