package dev.belfry.events.listeners;

import dev.belfry.events.EventDroppedException;
import dev.belfry.events.ListenerInfo;
import dev.belfry.events.Subscription;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.queue.Cutoff;
import dev.belfry.events.queue.Losses;
import dev.belfry.events.queue.ReplayQueue;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.spi.DispatchTable;
import dev.belfry.support.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * One subscribed listener, whether it hears one event or many. It is told what it hears, and then
 * {@linkplain ListenerRegistry#add added}.
 */
public final class ListenerEntry implements Subscription, Presence {
  private final ListenerRegistry registry;
  private final @Nullable ViewScope view;
  private final int order;
  private final boolean wantsReplay;

  /** Null unless it is a {@code once}. */
  private final @Nullable AtomicBoolean spent;

  // Set, if at all, before it is added.
  private @Nullable SerialQueue mailbox;
  private @Nullable NamePattern pattern;
  private @Nullable DispatchTable schema;
  private @Nullable String name;
  private boolean afterCommit;
  private boolean typed;
  private @Nullable Runnable pinnedClose;

  // Guarded by the registry, once it is added.
  /** Immutable up to two links, which is smaller. */
  private List<ListenerLink<?>> links = List.of();

  private boolean added;
  private @Nullable Object target;
  private @Nullable Runnable onEnd;

  /** Null once closed, so that a subscription which is kept does not keep its listener. */
  private volatile @Nullable Object subscribed;

  private volatile @Nullable ReplayQueue replay;
  private volatile long lastEpoch = Long.MAX_VALUE;
  private volatile @Nullable String retirement;
  private volatile @Nullable EventDroppedException lost;

  public ListenerEntry(
      ListenerRegistry registry,
      @Nullable ViewScope view,
      Object subscribed,
      int order,
      boolean once,
      boolean wantsReplay) {
    this.registry = registry;
    this.view = view;
    this.subscribed = Require.present(subscribed, "listener");
    this.order = order;
    this.spent = once ? new AtomicBoolean() : null;
    this.wantsReplay = wantsReplay;
  }

  /** Has it hear an event through a typed listener. */
  public <L> ListenerEntry hears(EventEntry<?, L> event, L listener) {
    typed = true;
    attach(new ListenerLink<>(this, event, listener));
    return this;
  }

  /** Has it take the {@code Event}s of some events. */
  public ListenerEntry consumes(List<EventEntry<?, ?>> events) {
    for (EventEntry<?, ?> event : events) {
      attach(new ListenerLink<>(this, event, null));
    }
    return this;
  }

  /**
   * Has it take the {@code Event}s of every name that matches: in one schema, or if that is null on
   * the whole bus, also in schemas yet to come.
   */
  public ListenerEntry spans(NamePattern matching, @Nullable DispatchTable within) {
    pattern = matching;
    schema = within;
    return this;
  }

  /** Gives it the name under which a stored event remembers that it has finished. */
  public ListenerEntry named(@Nullable String durable) {
    name = durable;
    return this;
  }

  public ListenerEntry afterCommit(boolean waits) {
    afterCommit = waits;
    return this;
  }

  public boolean isAfterCommit() {
    return afterCommit;
  }

  /** Names it for an observer, in words that depend on the code alone and not on any object. */
  public String label(Object listener) {
    Object owner = target;
    if (name != null) {
      return name;
    } else if (owner != null && listener.getClass().isAnonymousClass()) {
      return listener.toString(); // Generated, and the name of its method.
    }
    String type = (owner != null ? owner : listener).getClass().getName();
    int made = type.indexOf("$$");
    return type.substring(
        type.lastIndexOf('.') + 1,
        made < 0 ? type.length() : Math.max(made, type.lastIndexOf('.') + 1));
  }

  @Override
  public @Nullable String name() {
    return name;
  }

  /** Has its events wait in a queue of its own. */
  public ListenerEntry through(SerialQueue queue) {
    mailbox = queue;
    return this;
  }

  /** Sets what runs once it has been removed. */
  public ListenerEntry onEnd(Runnable action) {
    onEnd = action;
    return this;
  }

  /** Keeps it from every {@code off}, and sets what {@link #close} does in place of removing it. */
  public ListenerEntry pin(Runnable close) {
    pinnedClose = close;
    return this;
  }

  public ListenerRegistry registry() {
    return registry;
  }

  /** Returns the view that it came through, if any. */
  public @Nullable ViewScope view() {
    return view;
  }

  /** Returns the object that was subscribed, or null once it has been removed. */
  public @Nullable Object subscribed() {
    return subscribed;
  }

  public int order() {
    return order;
  }

  /** Tells whether it is a pattern on the whole bus that matches an event. */
  public boolean spansName(EventEntry<?, ?> event) {
    return spansTheBus() && Objects.requireNonNull(pattern).matches(event.segments());
  }

  public boolean isOnce() {
    return spent != null;
  }

  public boolean wantsReplay() {
    return wantsReplay;
  }

  public boolean isPinned() {
    return pinnedClose != null;
  }

  public @Nullable SerialQueue mailbox() {
    return mailbox;
  }

  /** Returns the queue that holds live events back, while kept ones are being replayed. */
  public @Nullable ReplayQueue replay() {
    return replay;
  }

  /** Returns the last {@linkplain Cutoff epoch} whose events are due to it. */
  @Override
  public long lastEpoch() {
    return lastEpoch;
  }

  /** Returns why it was closed on the user's behalf, if it was. */
  @Override
  public @Nullable String retirement() {
    return retirement;
  }

  /** Notes a drop, if its retirement is the cause. */
  public void noteLoss(EventDroppedException drop) {
    if (retirement != null) {
      lost = drop;
    }
  }

  /** Returns the last drop that its retirement caused, if there was one. */
  public @Nullable EventDroppedException lost() {
    return lost;
  }

  /** Takes the one event of a {@code once}, and tells whether the listener may have this one. */
  boolean spend() {
    return spent == null || spent.compareAndSet(false, true);
  }

  boolean isSpent() {
    return spent != null && spent.get();
  }

  boolean isClosedByUser() {
    return subscribed == null && retirement == null;
  }

  /** Removes it at the user's wish, and tells whether it was this call that did so. */
  public boolean end() {
    Runnable rest = registry.remove(this);
    if (rest == null) {
      return false;
    }
    if (mailbox != null || replay != null) {
      // Nothing is owed now, so this counts nothing. It frees whoever waits on these queues.
      Losses none = new Losses("its listener was closed", null);
      closeQueues(none);
      none.report();
    }
    rest.run();
    return true;
  }

  void closeQueues(Losses losses) {
    ReplayQueue replaying = replay;
    if (replaying != null) {
      replaying.close(losses);
    }
    if (mailbox != null) {
      mailbox.close(losses);
    }
  }

  @Override
  public void close() {
    if (pinnedClose != null) {
      pinnedClose.run();
    } else {
      end();
    }
  }

  @Override
  public boolean isActive() {
    return subscribed != null && lastEpoch == Long.MAX_VALUE;
  }

  // What follows needs the registry's lock.

  List<ListenerLink<?>> links() {
    return links;
  }

  void attach(ListenerLink<?> link) {
    if (links.isEmpty()) {
      links = List.of(link);
    } else if (links.size() == 1) {
      links = List.of(links.get(0), link);
    } else {
      links = links instanceof ArrayList ? links : new ArrayList<>(links);
      links.add(link);
    }
  }

  void drop(ListenerLink<?> link) {
    links = links instanceof ArrayList ? links : new ArrayList<>(links);
    links.remove(link);
  }

  void dropAll() {
    links = List.of();
  }

  @Override
  public boolean isInAView() {
    return view != null;
  }

  @Override
  public boolean isLasting() {
    return !isPinned() && !isOnce();
  }

  @Override
  public @Nullable String plugin() {
    return view == null ? null : view.plugin();
  }

  void markAdded() {
    added = true;
  }

  boolean wasAdded() {
    return added;
  }

  @Nullable NamePattern pattern() {
    return pattern;
  }

  boolean isTyped() {
    return typed;
  }

  boolean spansTheBus() {
    return pattern != null && schema == null;
  }

  /** Returns the schema to which its pattern is confined, if any. */
  @Nullable DispatchTable schema() {
    return schema;
  }

  boolean mayHear(EventEntry<?, ?> event) {
    return schema == null || schema == event.table();
  }

  /** Tells whether the listener is simply to be called, on the emitting thread. */
  boolean isPlain() {
    return spent == null
        && !afterCommit
        && mailbox == null
        && replay == null
        && lastEpoch == Long.MAX_VALUE
        && retirement == null;
  }

  void setTarget(Object owner) {
    target = subscribed == null ? null : owner;
  }

  @Nullable Object target() {
    return target;
  }

  boolean isOf(Object listener) {
    return subscribed == listener || target == listener;
  }

  void setReplay(@Nullable ReplayQueue queue) {
    replay = queue;
    if (queue != null && view != null) {
      view.addQueue(queue.queue());
    }
  }

  void cutOff(long epoch) {
    if (epoch < lastEpoch) {
      lastEpoch = epoch;
      changed();
    }
  }

  /** Has its events choose their path again. */
  void changed() {
    for (ListenerLink<?> link : links) {
      EventEntry<?, ?> event = link.event();
      if (event != null) {
        event.changed();
      }
    }
  }

  void retire(String reason) {
    retirement = reason;
  }

  /** Lets go of the user's objects, and returns what was to run at its end. */
  @Nullable Runnable clear() {
    Runnable last = onEnd;
    subscribed = null;
    target = null;
    onEnd = null;
    return last;
  }

  ListenerInfo describe() {
    StringJoiner names = new StringJoiner(",");
    links.stream()
        .map(ListenerLink::event)
        .filter(Objects::nonNull)
        .forEach(event -> names.add(event.name()));
    return new ListenerInfo(
        pattern != null ? pattern.toString() : names.toString(),
        Objects.requireNonNull(subscribed),
        order,
        isOnce());
  }
}
