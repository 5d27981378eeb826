package dev.belfry.events;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that cannot end before certain others have: a node in the search for a deadlock. */
interface Wait {
  /** Returns what this is waiting for at the moment. */
  List<Wait> needs();

  /** Returns the event that stands for this in a message, if one does. */
  default @Nullable String eventName() {
    return null;
  }

  /** Ends the wait if no harm comes of that, and tells whether it did. */
  default boolean giveWay() {
    return false;
  }
}
