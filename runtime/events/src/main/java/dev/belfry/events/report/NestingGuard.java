package dev.belfry.events.report;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows each chain of emits made by listeners, across threads too, and ends one that runs away.
 */
public final class NestingGuard {
  /** An emit, and the emits that led to it. */
  public static final class Trail {
    private final String name;
    private final @Nullable Trail parent;
    private final int depth;

    private final Trail root;

    /** The root's, so that the chain's other branches end too and do not each run to the limit. */
    private volatile @Nullable IllegalStateException tripped;

    private Trail(String name, @Nullable Trail parent) {
      this.name = name;
      this.parent = parent;
      this.depth = parent == null ? 1 : parent.depth + 1;
      this.root = parent == null ? this : parent.root;
    }

    public @Nullable Trail parent() {
      return parent;
    }

    private synchronized void trip(IllegalStateException cause) {
      if (tripped == null) {
        tripped = cause;
      }
    }
  }

  private final int limit;

  @SuppressWarnings("ThreadLocalUsage") // Per bus, and emptied after each listener.
  private final ThreadLocal<@Nullable Trail> current = new ThreadLocal<>();

  NestingGuard(int limit) {
    this.limit = limit;
  }

  /** Returns the trail of an emit that is being made on this thread, unless it goes too deep. */
  public Trail extend(String name) {
    Trail trail = new Trail(name, current.get());
    if (trail.depth > limit && trail.root.tripped == null) {
      trail.root.trip(
          new IllegalStateException(
              "Emits are nested more than " + limit + " deep: " + cycle(trail) + "."));
    }
    IllegalStateException tripped = trail.root.tripped;
    if (tripped != null) {
      throw tripped;
    }
    return trail;
  }

  /** Spells out the trail from the last time that its event came up, or else all of it. */
  private static String cycle(Trail end) {
    Deque<String> names = new ArrayDeque<>(List.of(end.name));
    for (Trail step = end.parent; step != null; step = step.parent) {
      names.addFirst(step.name);
      if (step.name.equals(end.name)) {
        break;
      }
    }
    return String.join(" -> ", names);
  }

  /** Makes a trail this thread's, and returns the one that it had. */
  public @Nullable Trail swap(@Nullable Trail trail) {
    Trail previous = current.get();
    set(trail);
    return previous;
  }

  /** Null is set, not removed: removing costs ten times an emit, and null keeps nothing alive. */
  public void set(@Nullable Trail trail) {
    current.set(trail);
  }
}
