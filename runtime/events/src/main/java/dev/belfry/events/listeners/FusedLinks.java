package dev.belfry.events.listeners;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Links of one event that a single generated listener can stand for, while they all live. */
public final class FusedLinks<L> implements Supplier<@Nullable L> {
  private final List<ListenerLink<L>> links = new ArrayList<>();
  private volatile @Nullable L fused;

  /** Not volatile, so that the JIT can merge the checks between calls that it has inlined. */
  private boolean broken;

  /** Only before it is {@linkplain ListenerRegistry#fuse fused}. */
  public void add(ListenerLink<L> link) {
    links.add(link);
  }

  public ListenerRegistry registry() {
    return links.get(0).listener().registry();
  }

  public boolean isBroken() {
    return broken;
  }

  /** For a tuned emit that finds its listeners changed. */
  @Override
  public L get() {
    L whole = fused;
    if (whole == null) {
      throw Handover.BEFORE_ANY_TURN;
    }
    return whole;
  }

  /**
   * Returns the turns of the tuned path: the links, with each run that can be fused as one. None is
   * fused after a listener that takes an {@code Event}, since that could be stopped within the run.
   */
  public static <L> Supplier<@Nullable L>[] turns(ListenerLink<L>[] inOrder) {
    List<ListenerLink<L>> all = Arrays.asList(inOrder);
    List<Supplier<@Nullable L>> turns = new ArrayList<>();
    boolean stoppable = false;
    for (int at = 0; at < inOrder.length; ) {
      FusedLinks<L> run = inOrder[at].fusion();
      stoppable |= inOrder[at].typed() == null;
      int end = run == null ? at : Math.min(at + run.links.size(), inOrder.length);
      if (run != null && !stoppable && all.subList(at, end).equals(run.links)) {
        turns.add(run);
        at = end;
      } else {
        turns.add(inOrder[at++]);
      }
    }
    @SuppressWarnings("unchecked") // An array of the list's own type.
    Supplier<@Nullable L>[] array = (Supplier<@Nullable L>[]) turns.toArray(new Supplier<?>[0]);
    return array;
  }

  /** Returns the links behind the {@link #turns} from one on. */
  @SuppressWarnings("unchecked") // Each turn is a run or a link, of this listener type.
  public static <L> ListenerLink<L>[] links(Supplier<@Nullable L>[] turns, int from) {
    List<ListenerLink<L>> all = new ArrayList<>();
    for (int at = from; at < turns.length; at++) {
      all.addAll(
          turns[at] instanceof FusedLinks<?> run
              ? ((FusedLinks<L>) run).links
              : List.of((ListenerLink<L>) turns[at]));
    }
    return (ListenerLink<L>[]) all.toArray(new ListenerLink<?>[0]);
  }

  // What follows needs the registry's lock.

  void join(L listener) {
    for (ListenerLink<L> link : links) {
      if (link.typed() == null) {
        return;
      }
    }
    fused = listener;
    for (ListenerLink<L> link : links) {
      link.setFusion(this);
    }
    links.get(0).listener().changed();
  }

  /** Lets go of the fused listener, which would keep the object of a method that has gone. */
  void breakUp() {
    broken = true;
    fused = null;
    for (ListenerLink<L> link : links) {
      link.setFusion(null);
    }
  }
}
