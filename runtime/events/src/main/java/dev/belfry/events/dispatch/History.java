package dev.belfry.events.dispatch;

import dev.belfry.events.Event;
import dev.belfry.events.listeners.EventEntry;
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
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The events that a bus has kept: its last few, and the last of each sticky one. Its lock is taken
 * before the registry's.
 */
public final class History {
  private final int size;
  private final Clock clock;

  // Guarded by this.
  private final Deque<HistoryRecord<?, ?>> recent = new ArrayDeque<>();
  private final Map<EventEntry<?, ?>, HistoryRecord<?, ?>> sticky = new HashMap<>();
  private long sequence;

  History(int size, Clock clock) {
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
      return event.inOrder();
    }
    Instant now = clock.instant();
    synchronized (this) {
      if (!event.isDetached() && !record.isForgotten()) {
        record.occurrence().number(++sequence, now);
        recent.addLast(record);
        if (recent.size() > size) {
          recent.removeFirst();
        }
        if (delivery.has(Row.STICKY)) {
          delivery.displaces(sticky.put(event, record));
        }
      }
      return event.inOrder();
    }
  }

  /**
   * Hands what a new listener would have heard live, oldest first, to a step during which nothing
   * is kept. One that hears only once gets no sticky value but the current one.
   */
  synchronized void replayFor(int order, boolean once, Consumer<List<Delivery<?, ?>>> step) {
    Stream<HistoryRecord<?, ?>> ordinary =
        recent.stream()
            .filter(
                record ->
                    !record.wasStoppedBefore(order)
                        && !(once && record.event().row().has(Row.STICKY)));
    Stream<HistoryRecord<?, ?>> current =
        sticky.values().stream().flatMap(last -> Stream.ofNullable(last.lastHeardAt(order)));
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

  private static Stream<HistoryRecord<?, ?>> inOrder(Stream<HistoryRecord<?, ?>> records) {
    return records
        .distinct()
        .sorted(Comparator.comparingLong(record -> record.occurrence().sequence().orElseThrow()));
  }

  /** Forgets the emits of some events: through a view, only those that came through it. */
  public void clear(Predicate<EventEntry<?, ?>> unwanted, @Nullable ViewScope through) {
    forget(record -> unwanted.test(record.event()) && ViewScope.reaches(through, record.view()));
  }

  /** Takes a step that may detach schemas, and forgets their emits before anyone can see them. */
  public synchronized void detaching(Runnable step) {
    step.run();
    clear(EventEntry::isDetached, null);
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
    recent.removeIf(unwanted);
    sticky.values().removeIf(unwanted);
    recent.forEach(record -> record.forgetEarlier(unwanted));
    sticky.values().forEach(record -> record.forgetEarlier(unwanted));
  }
}
