package dev.belfry.spi;

import dev.belfry.events.Subscription;
import dev.belfry.events.listeners.FusedLinks;
import dev.belfry.events.listeners.Handover;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.support.Answers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets one generated listener stand for several {@code @On} methods that follow each other at one
 * event. Each keeps its own subscription, and they take their own turns again whenever another
 * listener comes between them or one of them has gone.
 *
 * @param <L> the event's typed listener
 */
public final class Fusion<L> {
  private final List<Subscription> components;
  private final String event;
  private final FusedLinks<L> run = new FusedLinks<>();
  private final List<Object> members = new ArrayList<>();
  private boolean complete = true;

  /** Makes an empty fusion among the components of a wiring, for the event with this full name. */
  public Fusion(OnMethods wiring, String event) {
    this.components = wiring.parts();
    this.event = event;
  }

  /**
   * Adds a method, and returns its own listener. Returns null if the object has no such listener,
   * because it has gone already or the object's class has changed; then nothing is fused.
   *
   * @param component the index of its object in the wiring
   * @param method what the method's listener says of itself
   */
  @SuppressWarnings("unchecked") // The link is this event's, and so has its listener type.
  public @Nullable L add(int component, String method) {
    List<Subscription> methods =
        components.get(component) instanceof OnMethods known ? known.parts() : List.of();
    for (Subscription each : methods) {
      ListenerLink<L> link =
          each instanceof ListenerEntry entry
              ? (ListenerLink<L>) entry.registry().linkOf(entry, event)
              : null;
      L listener = link == null ? null : link.typed();
      if (link != null && listener != null && listener.toString().equals(method)) {
        run.add(link);
        members.add(listener);
        return listener;
      }
    }
    complete = false;
    return null;
  }

  /** Has the tuned path call this listener in place of the methods. */
  public void start(L fused) {
    if (complete) {
      run.registry().fuse(run, fused);
    }
  }

  /** Returns the turn after this one, unless a method has gone since the emit began. */
  public int next(int turn) {
    if (run.isBroken()) {
      throw Handover.BEFORE_ANY_TURN;
    }
    return turn + 1;
  }

  /** Returns the answer so far, or else {@code next} if that is one. */
  public <A> @Nullable A first(@Nullable A answer, @Nullable A next) {
    return answer == null && Answers.isAnswer(next) ? next : answer;
  }

  /** Returns what to throw, so that the runtime goes on after a turn that has ended in a throw. */
  public RuntimeException interrupted(int turn, @Nullable Object answer, Throwable thrown) {
    return Handover.after(turn, members.get(turn), answer, thrown);
  }
}
