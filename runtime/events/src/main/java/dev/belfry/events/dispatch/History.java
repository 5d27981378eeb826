package dev.belfry.events.dispatch;

import dev.belfry.events.Event;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.events.listeners.ViewScope;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.spi.Row;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The events that a bus has kept: its last few, and the last of each sticky one. Its lock is taken
 * before the registry's.
 */
public final class History {
  /** How many arrivals are remembered at least, whether or not they are still kept. */
  private static final int REMEMBERED = 10_000;

  private static final int MOST_UNCOMMITTED = 256;

  private final int size;
  private final boolean transactional;
  private final Clock clock;

  // Guarded by this.
  private final Deque<HistoryRecord<?, ?>> recent = new ArrayDeque<>();
  private final Map<EventEntry<?, ?>, HistoryRecord<?, ?>> sticky = new HashMap<>();
  private long sequence;

  /** The last committed value of each sticky event, on a bus that knows of transactions. */
  private final Map<EventEntry<?, ?>, HistoryRecord<?, ?>> committed = new HashMap<>();

  /** The sticky values that are newer than that, and may yet commit. Rollbacks stay among them. */
  private final Deque<HistoryRecord<?, ?>> uncommitted = new ArrayDeque<>();

  /** The places of the last events that have come from elsewhere, by which a retry is known. */
  private final Map<String, Occurrence.Stamp> arrived = new LinkedHashMap<>();

  History(int size, Clock clock, boolean transactional) {
    this.transactional = transactional;
    this.size = size;
    this.clock = clock;
  }

  /**
   * Keeps an emit, if it is of a kind that is kept, and returns its listeners. That is one step, so
   * a listener that is added with replay finds each event either here or live, and never both.
   */
  <P, L> ListenerLink<L>[] begin(Delivery<P, L> delivery) {
    HistoryRecord<P, L> record = delivery.record();
    EventEntry<P, L> event = delivery.event();
    if (record == null) {
      return delivery.takeListeners();
    }
    Instant now = clock.instant();
    synchronized (this) {
      if (!event.isDetached() && !record.isForgotten()) {
        keep(delivery, record, now);
      }
      return delivery.takeListeners();
    }
  }

  private void keep(Delivery<?, ?> delivery, HistoryRecord<?, ?> record, Instant now) {
    Arrival arrival = record.arrival();
    String identity = arrival == null ? null : delivery.name() + " " + arrival.identity();
    Occurrence.Stamp known = arrival != null && arrival.mayRepeat() ? arrived.get(identity) : null;
    Occurrence.Stamp stamp = known != null ? known : new Occurrence.Stamp(++sequence, now);
    record.occurrence().number(stamp);
    if (known != null) {
      return;
    }
    if (identity != null
        && arrived.put(identity, stamp) == null
        && arrived.size() > Math.max(size, REMEMBERED)) {
      arrived.remove(arrived.keySet().iterator().next());
    }
    recent.addLast(record);
    if (recent.size() > size) {
      recent.removeFirst();
    }
    if (delivery.has(Row.STICKY)) {
      HistoryRecord<?, ?> current = sticky.get(record.event());
      if (current == null || arrival == null || arrival.replaces(current.arrival())) {
        delivery.displaces(sticky.put(record.event(), record));
        if (!record.isCommitted()
            && uncommitted.add(record)
            && uncommitted.size() > MOST_UNCOMMITTED) {
          uncommitted.removeFirst();
        }
        noteIfCommitted(record);
      }
    }
  }

  /** Makes a sticky value the one for listeners who wait for commits, unless a later one is. */
  synchronized void noteIfCommitted(HistoryRecord<?, ?> record) {
    if (transactional && record.sequence() > 0 && record.isCommitted() && !record.isForgotten()) {
      uncommitted.removeIf(
          other -> other.event() == record.event() && other.sequence() <= record.sequence());
      committed.merge(
          record.event(), record, (one, other) -> one.sequence() > other.sequence() ? one : other);
    }
  }

  /**
   * Hands what a new listener would have heard live, oldest first, to a step during which nothing
   * is kept. One that hears only once gets no sticky value but the current one.
   */
  synchronized void replayFor(ListenerEntry listener, Consumer<List<Delivery<?, ?>>> step) {
    int order = listener.order();
    boolean once = listener.isOnce();
    Stream<HistoryRecord<?, ?>> ordinary =
        recent.stream()
            .filter(
                record ->
                    !record.wasStoppedBefore(order)
                        && !(once && record.event().row().has(Row.STICKY)));
    Stream<HistoryRecord<?, ?>> current =
        Stream.concat(
                sticky.values().stream(),
                listener.isAfterCommit()
                    ? Stream.concat(committed.values().stream(), uncommitted.stream())
                    : Stream.empty())
            .flatMap(last -> Stream.ofNullable(last.lastHeardAt(order)));
    step.accept(
        inOrder(Stream.concat(ordinary, current))
            .<Delivery<?, ?>>map(HistoryRecord::replay)
            .toList());
  }

  /** Returns the kept emits of some events, oldest first. */
  public List<Event<?>> find(Predicate<EventEntry<?, ?>> wanted) {
    return inOrder(records().stream().filter(record -> wanted.test(record.event())))
        .<Event<?>>map(HistoryRecord::asEvent)
        .toList();
  }

  public boolean has(Predicate<EventEntry<?, ?>> wanted) {
    return records().stream().anyMatch(record -> wanted.test(record.event()));
  }

  private synchronized List<HistoryRecord<?, ?>> records() {
    List<HistoryRecord<?, ?>> all = new ArrayList<>(recent);
    all.addAll(sticky.values());
    return all;
  }

  /** Events from one table or stream may be heard side by side, and are put back in its order. */
  private static Stream<HistoryRecord<?, ?>> inOrder(Stream<HistoryRecord<?, ?>> records) {
    List<HistoryRecord<?, ?>> heard =
        records.distinct().sorted(Comparator.comparingLong(HistoryRecord::sequence)).toList();
    Map<Object, Queue<HistoryRecord<?, ?>>> byLog = new HashMap<>();
    for (HistoryRecord<?, ?> record : heard) {
      if (record.log() != null) {
        byLog
            .computeIfAbsent(
                record.log(),
                log -> new PriorityQueue<>(Comparator.comparingLong(HistoryRecord::position)))
            .add(record);
      }
    }
    List<HistoryRecord<?, ?>> ordered = new ArrayList<>();
    for (HistoryRecord<?, ?> record : heard) {
      Queue<HistoryRecord<?, ?>> ofLog = byLog.get(record.log());
      ordered.add(ofLog == null ? record : ofLog.remove());
    }
    return ordered.stream();
  }

  /** Forgets the emits of some events: through a view, only those that came through it. */
  public void clear(Predicate<EventEntry<?, ?>> unwanted, @Nullable ViewScope through) {
    forget(record -> unwanted.test(record.event()) && ViewScope.reaches(through, record.view()));
  }

  /** Takes a step that may detach schemas, and forgets their emits before anyone can see them. */
  public synchronized void detaching(BooleanSupplier step) {
    if (step.getAsBoolean()) {
      clear(EventEntry::isDetached, null);
    }
  }

  /** Forgets the emits that hold a loader's objects, also those that still wait in a queue. */
  public void forgetObjectsOf(ClassLoader loader, SerialQueue queue) {
    queue.locked(
        () ->
            queue
                .waiting()
                .<HistoryRecord<?, ?>>flatMap(
                    task -> Stream.ofNullable(((DeliveryTask<?, ?>) task).subject().record()))
                .filter(record -> record.holdsObjectOf(loader))
                .forEach(HistoryRecord::forget));
    forget(record -> record.holdsObjectOf(loader));
  }

  private synchronized void forget(Predicate<HistoryRecord<?, ?>> unwanted) {
    // So that a commit that is still to come does not bring it back.
    uncommitted.stream().filter(unwanted).forEach(HistoryRecord::forget);
    uncommitted.removeIf(unwanted);
    recent.removeIf(unwanted);
    committed.values().removeIf(unwanted);
    sticky.values().removeIf(unwanted);
    recent.forEach(record -> record.forgetEarlier(unwanted));
    sticky.values().forEach(record -> record.forgetEarlier(unwanted));
  }
}
