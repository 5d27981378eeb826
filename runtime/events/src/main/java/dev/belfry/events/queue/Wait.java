package dev.belfry.events.queue;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that cannot end before certain others have: a node in the search for a deadlock. */
public interface Wait {
  /** Returns what this is waiting for at the moment. */
  List<Wait> needs();

  /** Tells whether it can end as soon as any one of its needs has. */
  default boolean needsOnlyOne() {
    return false;
  }

  /** Returns what stands for this in a message, if anything does. */
  default @Nullable String name() {
    return null;
  }

  /** Ends the wait if no harm comes of that, and tells whether it did. */
  default boolean giveWay() {
    return false;
  }
}
