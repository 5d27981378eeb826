package dev.belfry.events.report;

import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.Event;
import dev.belfry.events.EventStatistics;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.ListenerInfo;
import dev.belfry.events.Schema;
import dev.belfry.support.Log;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Where the news about one bus goes: its hooks, its counts, or else the log. */
public final class BusReporter {
  private final Hooks<ListenerFailure> errors = new Hooks<>("onError");
  private final Hooks<Event<?>> unheard = new Hooks<>("onUnheard");
  private final Hooks<ListenerInfo> added = new Hooks<>("onListenerAdded");
  private final Hooks<ListenerInfo> removed = new Hooks<>("onListenerRemoved");
  private final Hooks<Schema> schemas = new Hooks<>("onSchemaAdded");
  private final AtomicLong dropped = new AtomicLong();
  private final FailureRule rule;
  private final @Nullable BusCounters counters;
  private final @Nullable NestingGuard nesting;

  /**
   * Makes the reporter of a bus.
   *
   * @param statisticsClock null to keep no statistics
   * @param maxNesting 0 for no limit
   */
  public BusReporter(ErrorPolicy policy, @Nullable Clock statisticsClock, int maxNesting) {
    rule = new FailureRule(policy);
    counters = statisticsClock == null ? null : new BusCounters(statisticsClock);
    nesting = maxNesting == 0 ? null : new NestingGuard(maxNesting);
  }

  public EventReporter forEvent(String name, boolean declared) {
    return new EventReporter(this, name, counters == null ? null : counters.of(name, declared));
  }

  public Hooks<ListenerFailure> errors() {
    return errors;
  }

  public Hooks<Event<?>> unheard() {
    return unheard;
  }

  public Hooks<ListenerInfo> added() {
    return added;
  }

  public Hooks<ListenerInfo> removed() {
    return removed;
  }

  public Hooks<Schema> schemas() {
    return schemas;
  }

  public FailureRule rule() {
    return rule;
  }

  public @Nullable NestingGuard nesting() {
    return nesting;
  }

  /**
   * Tells the error listeners, or else the log, of a failure that may reach nobody otherwise. One
   * that an error listener caused goes to the log, or it could come round for ever.
   */
  public void report(ListenerFailure failure, boolean causedByErrorListener) {
    if (causedByErrorListener || !errors.announceUnlessNested(failure)) {
      Log.EVENTS.error("Delivery of '" + failure.eventName() + "' failed.", failure.cause());
    }
  }

  void countDropped() {
    dropped.incrementAndGet();
  }

  public long droppedCount() {
    return dropped.get();
  }

  /** Returns the statistics of each event, if the bus keeps them. */
  public Optional<Map<String, EventStatistics>> statistics() {
    return Optional.ofNullable(counters).map(BusCounters::read);
  }

  public Optional<EventStatistics> statistics(String name) {
    return Optional.ofNullable(counters).map(all -> all.read(name));
  }
}
