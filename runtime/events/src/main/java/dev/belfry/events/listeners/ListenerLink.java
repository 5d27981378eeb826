package dev.belfry.events.listeners;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Ties a listener to one event. */
public final class ListenerLink<L> implements Supplier<@Nullable L>, Comparable<ListenerLink<?>> {
  private final ListenerEntry listener;
  private final @Nullable EventEntry<?, ?> event;
  private volatile @Nullable L typed;

  /** Whether the user has taken this event from a listener that still hears others. */
  private volatile boolean withdrawn;

  /** Its index among its event's links, or -1. Guarded by the registry. */
  private int place = -1;

  /** Guarded by the registry. */
  private @Nullable FusedLinks<L> fusion;

  /** Makes a link. With no typed listener, the entry's own object takes an {@code Event}. */
  ListenerLink(ListenerEntry listener, @Nullable EventEntry<?, ?> event, @Nullable L typed) {
    this.listener = listener;
    this.event = event;
    this.typed = typed;
  }

  public ListenerEntry listener() {
    return listener;
  }

  /** Returns the event, or null for the link that stands for a pattern itself. */
  public @Nullable EventEntry<?, ?> event() {
    return event;
  }

  /** Returns the typed listener, or null if there is none or it has been removed. */
  public @Nullable L typed() {
    return typed;
  }

  /**
   * For the tuned path, which asks once in each emit: returns the typed listener, or null if it has
   * been removed. If it was still owed that emit, the drop is reported here.
   */
  @Override
  public @Nullable L get() {
    L present = typed;
    if (present == null) {
      passOver();
    }
    return present;
  }

  /** Reports the drop if a listener that has gone was still owed an emit on the tuned path. */
  public void passOver() {
    // Such an emit began before any cutoff.
    if (event != null && Fate.of(this, 0, false) == Fate.DROPPED) {
      event.reporter().missed(Objects.requireNonNull(listener.retirement()));
    }
  }

  /** Returns the run of links that it is fused with, if any. Needs the registry's lock. */
  public @Nullable FusedLinks<L> fusion() {
    return fusion;
  }

  void setFusion(@Nullable FusedLinks<L> run) {
    fusion = run;
  }

  void withdraw() {
    withdrawn = true;
  }

  boolean isWithdrawn() {
    return withdrawn;
  }

  int place() {
    return place;
  }

  void setPlace(int place) {
    this.place = place;
  }

  void clear() {
    typed = null;
    if (fusion != null) {
      fusion.breakUp();
    }
  }

  @Override
  public int compareTo(ListenerLink<?> other) {
    return Integer.compare(listener.order(), other.listener.order());
  }
}
