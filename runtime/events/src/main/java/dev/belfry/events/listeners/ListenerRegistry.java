package dev.belfry.events.listeners;

import dev.belfry.events.Event;
import dev.belfry.events.ListenerInfo;
import dev.belfry.events.Subscription;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.queue.Losses;
import dev.belfry.events.queue.QueueGroup;
import dev.belfry.events.queue.ReplayQueue;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.events.report.BusReporter;
import dev.belfry.events.report.Hooks;
import dev.belfry.events.setup.BusParts;
import dev.belfry.events.setup.BusSettings;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import dev.belfry.support.Multimap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who hears what on one bus. Its monitor guards every change to that, and no listener runs under
 * it.
 *
 * <p>A method that takes {@code among} works on the events of one schema, or on the whole bus if
 * that is null. One that takes {@code through} acts for that view, or for the bus itself if null.
 *
 * <p>Its parts are made on first use, so a bus with one schema and no listener has none.
 */
public final class ListenerRegistry {
  /** Up to this many listeners are searched one by one for those of an object. */
  private static final int FEW = 16;

  private final BusParts parts;
  private volatile @Nullable Gate gate;
  private volatile @Nullable EventIndex index;

  /** The schema that the bus got before it had an index. */
  private @Nullable DispatchTable first;

  /** The listeners by what was subscribed, and by the object whose method they call. */
  private @Nullable Multimap<Object, ListenerEntry> byObject;

  /** The plugins that are starting or being replaced. */
  private @Nullable Map<String, Start> starting;

  /** A plugin's start, which lasts until it has ended as often as it has begun. */
  private static final class Start {
    final List<ListenerEntry> listeners = new ArrayList<>();
    int depth;
  }

  public ListenerRegistry(BusParts parts, @Nullable DispatchTable first) {
    this.parts = parts;
    this.first = first;
  }

  public BusParts parts() {
    return parts;
  }

  public Gate gate() {
    Gate known = gate;
    return known != null ? known : makeGate();
  }

  private synchronized Gate makeGate() {
    if (gate == null) {
      gate = new Gate(parts.settings());
    }
    return gate;
  }

  private EventIndex index() {
    if (index == null) {
      index = new EventIndex(this, first);
    }
    return index;
  }

  // Events.

  /** Puts a schema on the bus, where it stays until all who attached it are closed. */
  public synchronized void attach(DispatchTable table, @Nullable ViewScope through) {
    checkOpen(through);
    BusSettings settings = parts.settings();
    if (index == null
        && first == null
        && through == null
        && settings.customSyntax() == null
        && !settings.statistics()) {
      first = table;
    } else {
      index().attach(table, through);
    }
  }

  /** Returns the schemas that have come through a view, or else all. */
  public synchronized List<DispatchTable> schemas(@Nullable ViewScope through) {
    return List.copyOf(through == null ? index().tables() : new LinkedHashSet<>(through.schemas()));
  }

  public synchronized List<DispatchTable> schemasNamed(String name) {
    return List.copyOf(index().tablesNamed(name));
  }

  /**
   * Returns the schemas that a view has attached, bar the bus's own and those that it listens to.
   */
  public synchronized List<DispatchTable> broughtBy(ViewScope view) {
    List<DispatchTable> brought = new ArrayList<>(schemas(view));
    brought.removeIf(index()::isOwn);
    view.listeners().stream()
        // A pattern on the bus, such as **, says nothing about any one schema.
        .filter(listener -> !listener.spansTheBus())
        .forEach(listener -> forEachEvent(listener, event -> brought.remove(event.table())));
    return brought;
  }

  /** Returns the declared events that match a pattern. */
  public synchronized List<EventEntry<?, ?>> matching(
      @Nullable DispatchTable among, NamePattern pattern) {
    return index().matching(among, pattern);
  }

  /** Returns the entry of a schema's event. */
  @SuppressWarnings("unchecked") // An entry has the type arguments of its row.
  public <P, L> EventEntry<P, L> event(DispatchTable table, Row<P, L> row) {
    EventEntry<?, ?> event = exact(parts.settings().spelt(row));
    return (EventEntry<P, L>) (event != null && event.table() == table ? event : make(table, row));
  }

  private synchronized EventEntry<?, ?> make(DispatchTable table, Row<?, ?> row) {
    return index().of(table, row);
  }

  /** Returns the entry of a name that is written exactly as the bus knows it, if it has one yet. */
  public @Nullable EventEntry<?, ?> exact(String name) {
    EventIndex known = index;
    return known == null ? null : known.made(name);
  }

  /** Returns the entry of a name, or null if it is not declared and the bus is strict. */
  public synchronized @Nullable EventEntry<?, ?> named(List<String> segments) {
    return index().named(segments);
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
    return index().spanning(name);
  }

  /** Tells whether nothing about the bus itself keeps an event from the tuned path. */
  boolean allowsTuning(Row<?, ?> row, int listeners) {
    BusSettings settings = parts.settings();
    return (gate == null || (gate.isWideOpen() && (listeners > 0 || !gate.watchesUnheard())))
        && settings.observer() == null
        && !(settings.copies() || settings.keeps(row) || settings.queues(row));
  }

  private void retune() {
    index().made().forEach(EventEntry::changed);
  }

  /** Says that an emit with no listener is news from now on. */
  public synchronized void watchUnheard() {
    if (!gate().watchesUnheard()) {
      gate().watchUnheard();
      retune();
    }
  }

  /**
   * Adds or removes something that may take the emits of some events in place of their listeners.
   */
  public synchronized void divert(
      Collection<EventEntry<?, ?>> events, Predicate<? super Event<?>> taker, boolean on) {
    if (on) {
      gate().checkOpen(null);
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
    if (gate != null) {
      gate.checkOpen(null);
    }
    ViewScope view = listener.view();
    if (view != null) {
      checkOpen(view);
      view.add(listener);
    }
    NamePattern pattern = listener.pattern();
    if (pattern != null) {
      index().prepare(listener, pattern);
    }
    if (preload != null) {
      listener.setReplay(preload.apply(List.copyOf(listener.links())));
    }
    listener.markAdded();
    for (ListenerLink<?> link : listener.links()) {
      index().link(link);
    }
    file(listener, true);
    Start start = startOf(listener.plugin());
    if (start != null) {
      start.listeners.add(listener);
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
    file(listener, true);
  }

  /** Adds a listener to {@link #byObject}, or takes it out. */
  private void file(ListenerEntry listener, boolean present) {
    if (byObject != null) {
      for (Object key : new @Nullable Object[] {listener.subscribed(), listener.target()}) {
        if (key != null && present) {
          byObject.add(key, listener);
        } else if (key != null) {
          byObject.remove(key, listener);
        }
      }
    }
  }

  /** Returns the listeners of an object, of which some may not have come through the view. */
  private Collection<ListenerEntry> listenersOf(Object object, @Nullable ViewScope through) {
    Collection<ListenerEntry> some;
    if (byObject == null) {
      some = new ListenerSearch(index(), null).all();
      if (some.size() > FEW) {
        byObject = new Multimap<>(new IdentityHashMap<>());
        some.forEach(listener -> file(listener, true));
      }
    } else {
      some = byObject.get(object);
      if (through != null && through.isSmallerThan(some.size())) {
        some = through.listeners();
      }
    }
    return some.stream().filter(listener -> listener.isOf(object)).toList();
  }

  /** Returns the listeners that call an object's methods and came through just this view. */
  public synchronized List<ListenerEntry> calling(Object target, @Nullable ViewScope view) {
    checkOpen(view);
    return listenersOf(target, view).stream()
        .filter(listener -> listener.target() == target && listener.view() == view)
        .toList();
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
    file(listener, false);
    Runnable onEnd = listener.clear();
    listener.links().forEach(index()::unlink);
    listener.dropAll();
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
  public synchronized int count(@Nullable DispatchTable among, NamePattern pattern) {
    return new ListenerSearch(index(), among).count(pattern);
  }

  /** Describes the listeners that an event would reach, in the order they would be called. */
  public synchronized List<ListenerInfo> reachedBy(EventEntry<?, ?> event) {
    return Arrays.stream(event.inOrder()).map(link -> link.listener().describe()).toList();
  }

  /** Returns the listeners that {@code off} may end: those of one object, or all if it is null. */
  public synchronized List<ListenerEntry> removable(
      @Nullable DispatchTable among, @Nullable Object of, @Nullable ViewScope through) {
    ListenerSearch search = new ListenerSearch(index(), among);
    return search.removable(
        of != null
            ? listenersOf(of, through)
            : through != null ? through.listeners() : search.all(),
        through);
  }

  /** See {@link ListenerSearch#withdraw}. The caller ends the listeners that are returned. */
  public synchronized List<ListenerEntry> withdraw(
      @Nullable DispatchTable among, NamePattern pattern, @Nullable ViewScope through) {
    return new ListenerSearch(index(), among).withdraw(pattern, through);
  }

  // Pauses and views.

  public synchronized void pause(@Nullable ViewScope through) {
    checkOpen(through);
    boolean paused = gate().isPaused();
    gate().pause(through);
    if (!paused) {
      retune();
    }
  }

  public synchronized void resume(@Nullable ViewScope through) {
    if (gate != null && gate.isPaused()) {
      gate.resume(through == null ? null : through.family());
      if (!gate.isPaused()) {
        retune();
      }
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

  private @Nullable Start startOf(@Nullable String plugin) {
    return starting == null ? null : starting.get(plugin);
  }

  boolean isStarting(@Nullable String plugin) {
    return startOf(plugin) != null;
  }

  /** Says that plugins are starting, or no longer are. Their listeners count as back only then. */
  public synchronized void starting(List<String> plugins, boolean begins) {
    if (starting == null) {
      starting = new HashMap<>();
    }
    for (String plugin : plugins) {
      Start start = starting.computeIfAbsent(plugin, name -> new Start());
      start.depth += begins ? 1 : -1;
      if (start.depth == 0) {
        starting.remove(plugin);
        for (ListenerEntry listener : start.listeners) {
          forEachWatched(listener, absences -> absences.arrived(listener));
        }
      }
    }
    for (EventEntry<?, ?> event : index().made()) {
      Absences absences = event.absences();
      if (absences != null) {
        absences.publish(this::isStarting);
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
    for (ListenerEntry listener : closing) {
      if (!listener.isPinned()) {
        forEachWatched(
            listener,
            absences -> {
              absences.leaving(listener, closing);
              absences.publish(this::isStarting);
              underWay.add(absences.underWay());
            });
      }
    }
    return underWay;
  }

  /** Has the emits that such listeners would hear wait for a swap. */
  public synchronized void beginSwap(
      Swap swap, @Nullable ViewScope view, Collection<ListenerEntry> others) {
    for (ListenerEntry listener : live(view, others)) {
      forEachEvent(
          listener,
          event -> {
            swap.add(event, listener, () -> endSwap(event));
            event.setSwap(swap);
          });
    }
  }

  private synchronized void endSwap(EventEntry<?, ?> event) {
    event.setSwap(null);
  }

  private void forEachEvent(ListenerEntry listener, Consumer<EventEntry<?, ?>> action) {
    for (ListenerLink<?> link : index().allLinks(listener)) {
      EventEntry<?, ?> event = link.event();
      if (event != null) {
        action.accept(event);
      }
    }
  }

  private static void forEachWatched(ListenerEntry listener, Consumer<Absences> action) {
    for (ListenerLink<?> link : listener.links()) {
      EventEntry<?, ?> event = link.event();
      Absences absences = event == null ? null : event.absences();
      if (absences != null) {
        action.accept(absences);
      }
    }
  }

  // Closing.

  /** Begins to close: from now on only the listeners that drain these queues may use the bus. */
  public synchronized void refuseAllBut(List<QueueGroup> draining) {
    gate().refuseAllBut(draining);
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
    gate().markClosed();
    retire(
        new ListenerSearch(index(), null).all(),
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

  /** Returns the queues of a view's listeners, if any, and of some others, also of closed ones. */
  public synchronized List<SerialQueue> queuesOf(
      @Nullable ViewScope view, Collection<ListenerEntry> others) {
    List<SerialQueue> queues = view == null ? new ArrayList<>() : view.queues();
    for (ListenerEntry other : others) {
      if (other.registry() == this) {
        Stream.ofNullable(other.mailbox()).forEach(queues::add);
        Stream.ofNullable(other.replay()).forEach(replay -> queues.add(replay.queue()));
      }
    }
    return queues;
  }

  /** Gives up all that a closed view holds beside its listeners. See {@link EventIndex#release}. */
  public synchronized boolean release(ViewScope view) {
    resume(view);
    boolean anyLeft = false;
    for (DispatchTable table : view.schemas()) {
      anyLeft |= index().release(table);
    }
    view.release();
    return anyLeft;
  }
}
