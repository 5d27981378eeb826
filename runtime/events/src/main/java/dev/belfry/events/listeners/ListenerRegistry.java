package dev.belfry.events.listeners;

import dev.belfry.events.Event;
import dev.belfry.events.ListenerInfo;
import dev.belfry.events.Subscription;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.queue.Losses;
import dev.belfry.events.queue.QueueGroup;
import dev.belfry.events.queue.ReplayQueue;
import dev.belfry.events.report.BusReporter;
import dev.belfry.events.report.Hooks;
import dev.belfry.events.setup.BusParts;
import dev.belfry.events.setup.BusSettings;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Who hears what on one bus. Its monitor guards every change to that, and no listener runs under
 * it.
 *
 * <p>A method that takes {@code among} works on the events of one emitter, or on the whole bus if
 * that is null. One that takes {@code through} acts for that view, or for the bus itself if null.
 */
public final class ListenerRegistry {
  private final BusParts parts;
  private final Gate gate;
  private final EventIndex index;
  private boolean watchesUnheard;

  /** The plugins that are starting or being replaced, each as often as that has been said. */
  private List<String> startingPlugins = List.of();

  public ListenerRegistry(BusParts parts) {
    this.parts = parts;
    this.gate = new Gate(parts.settings());
    this.index = new EventIndex(this, parts.settings().customSyntax());
  }

  public BusParts parts() {
    return parts;
  }

  public Gate gate() {
    return gate;
  }

  // Events.

  /**
   * Returns the events of a schema, which stays on the bus until all who attached it are closed.
   */
  public synchronized List<EventEntry<?, ?>> attach(
      DispatchTable table, @Nullable ViewScope through) {
    checkOpen(through);
    return index.attach(table, through);
  }

  /** Returns the schemas that have a user who passes a test. Null stands for the bus itself. */
  public synchronized List<DispatchTable> usedBy(Predicate<@Nullable ViewScope> user) {
    return index.usedBy(user);
  }

  /**
   * Returns the schemas that a view has attached, bar the bus's own and those that it listens to.
   */
  public synchronized List<DispatchTable> broughtBy(ViewScope view) {
    List<DispatchTable> brought = index.usedBy(view::covers);
    brought.removeAll(index.usedBy(Objects::isNull));
    view.listeners().stream()
        // A pattern on the bus, such as **, says nothing about any one schema.
        .filter(listener -> !listener.spansTheBus())
        .flatMap(listener -> listener.links().stream())
        .forEach(link -> brought.remove(Objects.requireNonNull(link.event()).table()));
    return brought;
  }

  public synchronized List<EventEntry<?, ?>> declared() {
    return index.declared();
  }

  /** Returns the entry that was made from a row of an attached schema. */
  @SuppressWarnings("unchecked") // An entry has the type arguments of its row.
  public <P, L> EventEntry<P, L> event(Row<P, L> row) {
    EventEntry<P, L> event = (EventEntry<P, L>) index.of(row);
    if (event == null) {
      throw new IllegalStateException(
          "The view through which '" + row.name() + "' was attached is closed.");
    }
    return event;
  }

  /** Returns the entry of a name that is written exactly as the bus knows it, or null. */
  public @Nullable EventEntry<?, ?> exact(String name) {
    return index.named(name);
  }

  /** Returns the entry of a name, or null if it is not declared and the bus is strict. */
  public synchronized @Nullable EventEntry<?, ?> named(List<String> segments) {
    String name = parts.settings().syntax().join(segments);
    EventEntry<?, ?> known = index.named(name);
    return known == null && parts.settings().lenient()
        ? index.addUndeclared(name, segments)
        : known;
  }

  /**
   * Returns the event's tuned slot, which is the one given if it has none yet. That is then handed
   * the links that it may call after each change, or null for the general path.
   */
  public synchronized <P, L, S extends Slot<P, L> & Consumer<ListenerLink<L> @Nullable []>>
      Slot<P, L> share(EventEntry<P, L> event, S slot) {
    return event.share(slot);
  }

  synchronized <L> ListenerLink<L>[] sort(EventEntry<?, L> event) {
    return event.sortIfStale();
  }

  List<ListenerLink<?>> spanning(List<String> name) {
    return index.spanning(name);
  }

  /** Tells whether nothing about the bus itself keeps an event from the tuned path. */
  boolean allowsTuning(Row<?, ?> row, int listeners) {
    BusSettings settings = parts.settings();
    return gate.isWideOpen()
        && settings.observer() == null
        && !(settings.copies() || settings.keeps(row) || settings.queues(row))
        && (listeners > 0 || !watchesUnheard);
  }

  private void retune() {
    index.declared().forEach(EventEntry::changed);
  }

  /** Says that an emit with no listener is news from now on. */
  public synchronized void watchUnheard() {
    watchesUnheard = true;
    retune();
  }

  /**
   * Adds or removes something that may take the emits of some events in place of their listeners.
   */
  public synchronized void divert(
      Collection<EventEntry<?, ?>> events, Predicate<? super Event<?>> taker, boolean on) {
    if (on) {
      gate.checkOpen(null);
    }
    events.forEach(event -> event.divert(taker, on));
  }

  // Listeners.

  /**
   * Makes a listener live, and returns what to {@link #announceAdded announce} outside every lock.
   *
   * @param preload is given its links just before, and returns the queue that is to hold its live
   *     events back, if any
   */
  public synchronized @Nullable ListenerInfo add(
      ListenerEntry listener,
      @Nullable Function<List<ListenerLink<?>>, @Nullable ReplayQueue> preload) {
    gate.checkOpen(null);
    ViewScope view = listener.view();
    if (view != null) {
      checkOpen(view);
      view.add(listener);
    }
    if (listener.spansTheBus()) {
      listener
          .consumes(index.declared(), listener.pattern())
          .links()
          .add(new ListenerLink<>(listener, null, null));
    }
    if (preload != null) {
      listener.setReplay(preload.apply(List.copyOf(listener.links())));
    }
    listener.markAdded();
    for (ListenerLink<?> link : listener.links()) {
      index.link(link);
    }
    BusReporter reporter = parts.reporterIfMade();
    return reporter == null || reporter.added().isEmpty() ? null : listener.describe();
  }

  public void announceAdded(@Nullable ListenerInfo added) {
    if (added != null) {
      parts.reporter().added().announce(added);
    }
  }

  public synchronized void endReplay(ListenerEntry listener) {
    listener.setReplay(null);
    listener.changed();
  }

  /** Says that a listener calls a method of an object, by which {@code off} then knows it. */
  public synchronized void setTarget(ListenerEntry listener, Object target) {
    listener.setTarget(target);
  }

  /** Returns a listener's link to the event of a name, or null if it has none. */
  public synchronized @Nullable ListenerLink<?> linkOf(ListenerEntry listener, String name) {
    for (ListenerLink<?> link : listener.links()) {
      EventEntry<?, ?> event = link.event();
      if (event != null && event.name().equals(name)) {
        return link;
      }
    }
    return null;
  }

  /** Lets one listener stand for a run of links, unless one of them has gone. */
  public synchronized <L> void fuse(FusedLinks<L> run, L listener) {
    run.join(listener);
  }

  /** Takes a listener off the bus. Returns what is left to do outside, or null if it had gone. */
  synchronized @Nullable Runnable remove(ListenerEntry listener) {
    if (listener.subscribed() == null) {
      return null;
    }
    BusReporter reporter = parts.reporterIfMade();
    ListenerInfo info =
        reporter == null || reporter.removed().isEmpty() || !listener.wasAdded()
            ? null
            : listener.describe();
    Runnable onEnd = listener.clear();
    listener.links().forEach(index::unlink);
    listener.links().clear();
    ViewScope view = listener.view();
    if (view != null) {
      view.remove(listener);
    }
    return () -> {
      if (onEnd != null) {
        onEnd.run();
      }
      if (info != null) {
        parts.reporter().removed().announce(info);
      }
    };
  }

  /** Counts the listeners that hear some event which the pattern matches. */
  public synchronized int count(@Nullable List<EventEntry<?, ?>> among, NamePattern pattern) {
    return new ListenerSearch(index, among).hearing(pattern).size();
  }

  /** Describes the listeners that an event would reach, in the order they would be called. */
  public synchronized List<ListenerInfo> reachedBy(EventEntry<?, ?> event) {
    return Arrays.stream(event.inOrder()).map(link -> link.listener().describe()).toList();
  }

  /** Returns the listeners that {@code off} may end: those of one object, or all if it is null. */
  public synchronized List<ListenerEntry> removable(
      @Nullable List<EventEntry<?, ?>> among, @Nullable Object of, @Nullable ViewScope through) {
    return new ListenerSearch(index, among)
        .removable(through).stream().filter(listener -> of == null || listener.isOf(of)).toList();
  }

  /** See {@link ListenerSearch#withdraw}. The caller ends the listeners that are returned. */
  public synchronized List<ListenerEntry> withdraw(
      @Nullable List<EventEntry<?, ?>> among, NamePattern pattern, @Nullable ViewScope through) {
    return new ListenerSearch(index, among).withdraw(pattern, through);
  }

  // Pauses and views.

  public synchronized void pause(@Nullable ViewScope through) {
    checkOpen(through);
    gate.pause(through);
    retune();
  }

  public synchronized void resume(@Nullable ViewScope through) {
    if (gate.resume(through)) {
      retune();
    }
  }

  public synchronized ViewScope openView(@Nullable ViewScope through) {
    checkOpen(through);
    return new ViewScope(through);
  }

  /** Adds a hook, which a view keeps until its losses have been reported. */
  public synchronized <T> Subscription addHook(
      Hooks<T> hooks, Consumer<? super T> listener, @Nullable ViewScope through) {
    checkOpen(through);
    Subscription hook = hooks.add(listener);
    if (through != null) {
      through.addHook(hook);
    }
    return hook;
  }

  private void checkOpen(@Nullable ViewScope view) {
    if (view != null && !view.isOpen()) {
      throw new IllegalStateException("This view of " + parts.settings() + " is closed.");
    }
  }

  // Listeners that go and come back.

  public synchronized Absences watchAbsences(EventEntry<?, ?> event, Duration grace) {
    Absences absences = event.watchAbsences();
    absences.watchedFor(grace);
    return absences;
  }

  /** Returns how many there have been, once a removal that is under way has been noted. */
  public synchronized long settledCount(Absences absences) {
    return absences.count();
  }

  public synchronized void belongsTo(ViewScope view, String plugin) {
    view.setPlugin(plugin);
  }

  List<String> startingPlugins() {
    return startingPlugins;
  }

  boolean isStarting(@Nullable String plugin) {
    return plugin != null && startingPlugins.contains(plugin);
  }

  /** Says that a plugin is starting, or no longer is. Its listeners count as back only then. */
  public synchronized void starting(String plugin, boolean starting) {
    List<String> changed = new ArrayList<>(startingPlugins);
    var unused = starting ? changed.add(plugin) : changed.remove(plugin);
    startingPlugins = changed;
    for (EventEntry<?, ?> event : index.declared()) {
      Absences absences = event.absences();
      if (absences != null) {
        event.links().stream()
            .map(ListenerLink::listener)
            .filter(listener -> plugin.equals(listener.plugin()) && !isStarting(plugin))
            .forEach(listener -> absences.arrived(listener, false));
        absences.publish(changed);
      }
    }
  }

  /**
   * Has durable events held for a view's listeners, if any, and for some others, which are about to
   * close. Returns tests of whether the deliveries that were under way are over.
   */
  public synchronized List<BooleanSupplier> leaving(
      @Nullable ViewScope view, Collection<ListenerEntry> others) {
    List<BooleanSupplier> underWay = new ArrayList<>();
    Set<ListenerEntry> closing = live(view, others);
    forEachEvent(
        closing,
        (event, listener) -> {
          Absences absences = event.absences();
          if (absences != null && !listener.isPinned()) {
            String name = listener.name();
            // One of its name that stays is its successor already.
            if (name == null
                || !event.hasListener(
                    other ->
                        name.equals(other.name())
                            && other.isActive()
                            && !closing.contains(other))) {
              absences.leaving(listener);
            }
            absences.publish(startingPlugins);
            underWay.add(absences.underWay());
          }
        });
    return underWay;
  }

  /** Has the emits that such listeners would hear wait for a swap. */
  public synchronized void beginSwap(
      Swap swap, @Nullable ViewScope view, Collection<ListenerEntry> others) {
    forEachEvent(
        live(view, others),
        (event, listener) -> {
          swap.add(event, listener, () -> endSwap(event));
          event.setSwap(swap);
        });
  }

  private synchronized void endSwap(EventEntry<?, ?> event) {
    event.setSwap(null);
  }

  private static void forEachEvent(
      Set<ListenerEntry> listeners, BiConsumer<EventEntry<?, ?>, ListenerEntry> action) {
    for (ListenerEntry listener : listeners) {
      for (ListenerLink<?> link : listener.links()) {
        EventEntry<?, ?> event = link.event();
        if (event != null) {
          action.accept(event, listener);
        }
      }
    }
  }

  // Closing.

  /** Begins to close: from now on only the listeners that drain these queues may use the bus. */
  public synchronized void refuseAllBut(List<QueueGroup> draining) {
    gate.refuseAllBut(draining);
    retune();
  }

  /** Makes the events of later epochs not due to a view's listeners, if any, and to some others. */
  public synchronized void cutOff(
      @Nullable ViewScope view, Collection<ListenerEntry> others, long epoch) {
    if (view != null) {
      view.cutOff(epoch);
    }
    live(view, others).forEach(listener -> listener.cutOff(epoch));
  }

  /** Closes the bus, and retires every listener. Needs the locks of the bus's queues. */
  public synchronized void retireAll(Losses losses) {
    gate.markClosed();
    retire(
        new ListenerSearch(index, null).all(),
        losses,
        retired -> parts.queues().shared().forEach(queue -> queue.close(losses)));
  }

  /**
   * Closes a view, if any, and retires its listeners and some others, so that whatever they are
   * still owed is a drop. Needs the locks of the bus's queues.
   *
   * @param sweep gives up what the bus's main queue holds for them
   */
  public synchronized void retire(
      @Nullable ViewScope view,
      Collection<ListenerEntry> others,
      Losses losses,
      Consumer<Set<ListenerEntry>> sweep) {
    if (view != null) {
      view.markClosed();
    }
    retire(live(view, others), losses, sweep);
  }

  private void retire(
      Set<ListenerEntry> listeners, Losses losses, Consumer<Set<ListenerEntry>> sweep) {
    listeners.forEach(listener -> listener.retire(losses.reason()));
    listeners.forEach(listener -> listener.closeQueues(losses));
    sweep.accept(listeners);
    listeners.forEach(listener -> losses.later(Objects.requireNonNull(remove(listener))));
  }

  private Set<ListenerEntry> live(@Nullable ViewScope view, Collection<ListenerEntry> others) {
    Set<ListenerEntry> listeners = new LinkedHashSet<>(view == null ? List.of() : view.listeners());
    others.stream()
        .filter(other -> other.registry() == this && other.subscribed() != null)
        .forEach(listeners::add);
    return listeners;
  }

  /** Gives up all that a closed view holds beside its listeners. */
  public synchronized void release(ViewScope view) {
    resume(view);
    index.release(view);
    view.release();
  }
}
