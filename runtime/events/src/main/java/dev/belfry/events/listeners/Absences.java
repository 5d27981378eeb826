package dev.belfry.events.listeners;

import dev.belfry.support.Multimap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The listeners of one event that have gone and are not back, for which a bridge or an outbox holds
 * that event. Only such an event has this. The registry guards the changes.
 *
 * <p>A close notes the absence and then waits for the deliveries under way. A delivery enters and
 * then looks for an absence. So it either reaches the listener, or is not begun.
 */
public final class Absences {
  /** Who must come back for the last listener, which the user has removed: anyone. */
  private static final String ANYONE = "";

  /**
   * Who must come back for a view's listener with no name: another view's, or the event's only one.
   */
  private static final String UNNAMED = "unnamed";

  private static final String PLUGIN = "plugin ";
  private static final int MOST = 1024;
  private static final int MOST_PARTLY_HEARD = 10_000;

  /**
   * One absence.
   *
   * @param number grows with each
   * @param leaving the listener, until it has been removed
   * @param since when it was removed, by {@link System#nanoTime}
   */
  private record Absence(String who, long number, @Nullable Presence leaving, long since) {}

  private final List<Absence> all = new ArrayList<>();
  private final Map<Object, Thread> deliveries = new ConcurrentHashMap<>();
  private final Map<String, Set<Object>> partlyHeard = new LinkedHashMap<>();
  private final Multimap<String, Presence> byName = new Multimap<>(new HashMap<>());
  private int lasting;
  private long noted;
  private volatile long count;
  private volatile @Nullable Absence latest;
  private volatile boolean open;
  private volatile Duration longestGrace = Duration.ZERO;

  /** Returns the number of the last absence that has not ended, or 0. */
  public long latest() {
    Absence last = latest;
    return last == null ? 0 : last.number;
  }

  /**
   * Tells whether a listener is closing, has left within a time, or has a plugin that is starting.
   */
  public boolean holdsFor(Duration grace) {
    if (open) {
      return true;
    }
    Absence last = latest;
    return last != null && System.nanoTime() - last.since < grace.toNanos();
  }

  public Duration longestGrace() {
    return longestGrace;
  }

  void watchedFor(Duration grace) {
    longestGrace = Collections.max(List.of(grace, longestGrace));
  }

  /** Returns how many there have ever been. */
  public long count() {
    return count;
  }

  /** Notes who has heard an emit that will come again for an absent listener. Null forgets it. */
  public void heardBy(String id, @Nullable Set<Object> listeners) {
    synchronized (partlyHeard) {
      if (listeners == null) {
        partlyHeard.remove(id);
      } else if (partlyHeard.put(id, listeners) == null && partlyHeard.size() > MOST_PARTLY_HEARD) {
        partlyHeard.remove(partlyHeard.keySet().iterator().next());
      }
    }
  }

  /** Returns those who need not hear an event that has come again. */
  public Set<Object> whoHasHeard(String id) {
    synchronized (partlyHeard) {
      return partlyHeard.getOrDefault(id, Set.of());
    }
  }

  /** Tells whether a listener is closing, or has a plugin that is starting. */
  public boolean isOpen() {
    return open;
  }

  /** Notes that this thread is about to give a delivery's listeners their turns. */
  public void enter(Object delivery) {
    deliveries.put(delivery, Thread.currentThread());
  }

  public void exit(Object delivery) {
    deliveries.remove(delivery);
  }

  /** Returns a test of whether the deliveries that other threads have entered are over. */
  BooleanSupplier underWay() {
    List<Object> entered = new ArrayList<>(deliveries.keySet());
    entered.removeIf(delivery -> Thread.currentThread().equals(deliveries.get(delivery)));
    return () -> entered.stream().noneMatch(deliveries::containsKey);
  }

  private static String who(Presence listener) {
    String plugin = listener.plugin();
    return plugin != null ? PLUGIN + plugin : listener.name() != null ? named(listener) : UNNAMED;
  }

  private static String named(Presence listener) {
    return "listener " + listener.name();
  }

  /** Counts a listener of the event. */
  void added(Presence listener) {
    lasting += listener.isLasting() ? 1 : 0;
    String name = listener.name();
    if (name != null) {
      byName.add(name, listener);
    }
  }

  /** Notes that a listener is to be closed on the user's behalf, along with some others. */
  void leaving(Presence listener, Set<? extends Presence> closing) {
    String name = listener.name();
    // One of its name that stays is its successor already.
    boolean succeeded =
        name != null
            && byName.get(name).stream()
                .anyMatch(other -> other.isActive() && !closing.contains(other));
    if (listener.isLasting() && listener.isActive() && !succeeded) {
      add(who(listener), listener);
    }
  }

  /** Notes that a listener has been removed. */
  void removed(Presence listener) {
    lasting -= listener.isLasting() ? 1 : 0;
    String name = listener.name();
    if (name != null) {
      byName.remove(name, listener);
    }
    if (all.removeIf(absence -> absence.leaving == listener)) {
      add(who(listener), null);
    } else if (listener.isLasting() && lasting == 0) {
      add(ANYONE, null);
    }
  }

  private void add(String who, @Nullable Presence leaving) {
    if (all.size() == MOST) {
      all.remove(0);
    }
    all.add(new Absence(who, ++noted, leaving, System.nanoTime()));
  }

  /** Ends the absences that a new listener stands in for. */
  void arrived(Presence listener) {
    if (!listener.isLasting() || !listener.isActive()) {
      return;
    }
    all.removeIf(absence -> absence.who.equals(ANYONE));
    String who = who(listener);
    boolean known =
        all.removeIf(
            absence ->
                !absence.who.equals(UNNAMED)
                    && (absence.who.equals(who)
                        || (listener.name() != null && absence.who.equals(named(listener)))));
    boolean standsIn = listener.plugin() == null && (listener.isInAView() || lasting == 1);
    for (int i = all.size() - 1; i >= 0 && !known && standsIn; i--) {
      known = all.get(i).who.equals(UNNAMED);
      if (known) {
        all.remove(i);
      }
    }
  }

  /** Shows the changes to other threads. */
  void publish(Predicate<String> isStarting) {
    boolean nowOpen =
        all.stream()
            .anyMatch(
                absence ->
                    absence.leaving != null
                        || (absence.who.startsWith(PLUGIN)
                            && isStarting.test(absence.who.substring(PLUGIN.length()))));
    // In this order, so that a reader of both never finds neither.
    if (nowOpen) {
      open = true;
    }
    latest = all.isEmpty() ? null : all.get(all.size() - 1);
    open = nowOpen;
    count = noted; // Last, so that whoever has counted an absence also finds it.
  }
}
