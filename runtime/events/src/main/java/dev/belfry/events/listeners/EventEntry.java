package dev.belfry.events.listeners;

import dev.belfry.events.Event;
import dev.belfry.events.report.EventReporter;
import dev.belfry.events.setup.BusParts;
import dev.belfry.events.setup.BusSettings;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One event on one bus, and its listeners in the order they are called. */
public final class EventEntry<P, L> {
  /**
   * Past this many listeners they are sorted by the next emit, not by each change. That keeps
   * adding and closing linear, and costs that emit no more than calling them does.
   */
  private static final int EAGER_LIMIT = 32;

  private final ListenerRegistry registry;
  private final Row<P, L> row;
  private final List<String> segments;
  private final @Nullable DispatchTable table;
  private volatile @Nullable EventReporter reporter;
  private volatile ListenerLink<L> @Nullable [] inOrder;
  private volatile boolean detached;
  private volatile List<Predicate<? super Event<?>>> diversions = List.of();
  private volatile @Nullable Slot<P, L> tunedSlot;
  private volatile @Nullable Swap swap;
  private volatile @Nullable Absences absences;

  // Guarded by the registry.
  /** Oldest first. One that has gone leaves a null until half have, which keeps closing linear. */
  private final List<@Nullable ListenerLink<?>> links = new ArrayList<>(1);

  private int size;
  private boolean forgotten;
  private @Nullable Consumer<ListenerLink<L> @Nullable []> tuner;

  /** The links, while they are all typed and an emit has only to call them. */
  private volatile ListenerLink<L> @Nullable [] tuned;

  EventEntry(
      ListenerRegistry registry,
      Row<P, L> row,
      List<String> segments,
      @Nullable DispatchTable table) {
    this.registry = registry;
    this.row = row;
    this.segments = segments;
    this.table = table;
  }

  public Row<P, L> row() {
    return row;
  }

  public String name() {
    return row.name();
  }

  public List<String> segments() {
    return segments;
  }

  /** Returns the schema that declares the event, or null for an undeclared name. */
  public @Nullable DispatchTable table() {
    return table;
  }

  public BusParts parts() {
    return registry.parts();
  }

  public EventReporter reporter() {
    EventReporter known = reporter;
    if (known == null) {
      known = parts().reporter().forEvent(row.name(), table != null);
      reporter = known;
    }
    return known;
  }

  /** Tells whether the history may have an emit of it. Each such emit has been counted. */
  boolean mayBeKept() {
    return reporter != null;
  }

  /** Tells whether a schema has the event. A lenient bus also takes names that none has. */
  public boolean isDeclared() {
    return table != null;
  }

  /** Tells whether the schema has left the bus, with the last view that used it. */
  public boolean isDetached() {
    return detached;
  }

  /** Returns the links in the order they are called. The array must not be changed. */
  public ListenerLink<L>[] inOrder() {
    ListenerLink<L>[] ready = inOrder;
    return ready != null ? ready : registry.sort(this);
  }

  /** Like {@link #inOrder}, or null unless they are all typed and an emit has only to call them. */
  public ListenerLink<L> @Nullable [] tuned() {
    return tuned;
  }

  /** Returns the slot that has been {@linkplain ListenerRegistry#share shared}, if any. */
  public @Nullable Slot<P, L> tunedSlot() {
    return tunedSlot;
  }

  /** Returns what may take an emit in place of the listeners. */
  public List<Predicate<? super Event<?>>> diversions() {
    return diversions;
  }

  /** Returns its absent listeners, if a bridge or an outbox watches them. */
  public @Nullable Absences absences() {
    return absences;
  }

  /** Returns the replacement of listeners that its emits wait for, if one is under way. */
  public @Nullable Swap swap() {
    return swap;
  }

  // What follows needs the registry's lock.

  void setSwap(@Nullable Swap current) {
    swap = current;
    changed();
  }

  Absences watchAbsences() {
    if (absences == null) {
      Absences watched = new Absences();
      links().forEach(link -> watched.added(link.listener()));
      absences = watched;
    }
    return absences;
  }

  void divert(Predicate<? super Event<?>> taker, boolean on) {
    List<Predicate<? super Event<?>>> changed = new ArrayList<>(diversions);
    changed.remove(taker);
    if (on) {
      changed.add(0, taker); // The newest is asked first, since it may replace one that is closed.
    }
    diversions = changed;
    changed();
  }

  <S extends Slot<P, L> & Consumer<ListenerLink<L> @Nullable []>> Slot<P, L> share(S slot) {
    if (tunedSlot == null) {
      tuner = slot;
      changed();
      tunedSlot = slot;
    }
    return tunedSlot;
  }

  /** Returns the links as a new list. */
  List<ListenerLink<?>> links() {
    List<ListenerLink<?>> present = new ArrayList<>(size);
    for (ListenerLink<?> link : links) {
      if (link != null) {
        present.add(link);
      }
    }
    return present;
  }

  int size() {
    return size;
  }

  void add(ListenerLink<?> link) {
    append(link);
    size++;
    changed();
    if (absences != null) {
      absences.added(link.listener());
      if (!registry.isStarting(link.listener().plugin())) {
        absences.arrived(link.listener());
        absences.publish(registry::isStarting);
      }
    }
  }

  private void append(ListenerLink<?> link) {
    link.setPlace(links.size());
    links.add(link);
  }

  void remove(ListenerLink<?> link) {
    if (link.place() >= 0) {
      links.set(link.place(), null);
      link.setPlace(-1);
      if (--size <= links.size() / 2) {
        List<ListenerLink<?>> present = links();
        links.clear();
        present.forEach(this::append);
      }
      if (absences != null) { // Before the change shows, so that whoever misses it knows why.
        absences.removed(link.listener());
        absences.publish(registry::isStarting);
      }
      changed();
    }
  }

  /** Brings the order and the choice of path up to date. */
  void changed() {
    if (table != null && !detached && size <= EAGER_LIMIT) {
      sort();
    } else {
      tune(null);
      inOrder = null;
    }
  }

  ListenerLink<L>[] sortIfStale() {
    ListenerLink<L>[] ready = inOrder;
    return ready != null ? ready : sort();
  }

  private ListenerLink<L>[] sort() {
    List<ListenerLink<?>> present = table != null ? links() : registry.spanning(segments);
    if (detached) {
      // The bus's patterns no longer know of this event, so they cannot leave it themselves.
      present.removeIf(link -> link.listener().subscribed() == null);
    }
    // Each link of this event holds either this event's listener type or none.
    @SuppressWarnings("unchecked")
    ListenerLink<L>[] sorted = (ListenerLink<L>[]) present.toArray(new ListenerLink<?>[0]);
    if (sorted.length > 1) {
      Arrays.sort(sorted);
    }
    if (!forgotten && !detached) {
      boolean plain =
          table != null
              && diversions.isEmpty()
              && swap == null
              && registry.allowsTuning(row, sorted.length);
      for (ListenerLink<L> link : sorted) {
        plain &= link.listener().isPlain();
      }
      inOrder = sorted;
      tune(plain ? sorted : null);
    }
    return sorted;
  }

  private void tune(ListenerLink<L> @Nullable [] plain) {
    BusSettings settings = parts().settings();
    boolean bare = !settings.statistics() && settings.maxNesting() == 0;
    for (int i = 0; plain != null && i < plain.length; i++) {
      bare &= plain[i].typed() != null;
    }
    tuned = bare ? plain : null;
    if (tuner != null) {
      tuner.accept(plain);
    }
  }

  /** Says that changes will no longer reach an undeclared name, though queued emits may use it. */
  void forget() {
    forgotten = true;
    changed();
  }

  /** It keeps its links, so that its queued emits still reach the bus's patterns. */
  void detach() {
    detached = true;
    changed();
  }
}
