package dev.belfry.messages.format;

import dev.belfry.events.Event;
import dev.belfry.events.Relay;
import dev.belfry.events.access.EventValues;
import dev.belfry.events.dispatch.Arrival;
import dev.belfry.events.dispatch.Progress;
import dev.belfry.events.hosting.BusAccess;
import dev.belfry.events.hosting.HostedBus;
import dev.belfry.events.listeners.Absences;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.spi.Row;
import dev.belfry.support.Keys;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One event as a bridge or an outbox delivers it. It is not delivered while one of its listeners is
 * away, until that listener is back or the grace time has passed.
 */
public final class DurableEvent {
  /** An event that is held is asked about more often than this. */
  private static final long ASKED_WITHIN_NANOS = 1_000_000_000;

  private final Relay relay;
  private final EventEntry<?, ?> event;
  private final Absences absences;
  private final Duration grace;
  private final Predicate<Throwable> decisive;
  private final Consumer<String> passingOver;

  /** The number of the last absence that has been given up. */
  private final AtomicLong told = new AtomicLong();

  // Guarded by this.
  private long heldSince = System.nanoTime();
  private long askedAt = heldSince;
  private long givenUp;

  /**
   * Starts to watch the event's listeners.
   *
   * @param decisive picks the failure that stands for an attempt, where several listeners fail
   * @param passingOver is told, once for each absence, that the event goes on without the listener
   */
  public DurableEvent(
      Relay relay,
      String name,
      Duration grace,
      Predicate<Throwable> decisive,
      Consumer<String> passingOver) {
    this.relay = relay;
    this.event = BusAccess.get().event(relay, name);
    this.absences = BusAccess.get().handle(relay).registry().watchAbsences(event, grace);
    this.grace = grace;
    this.decisive = decisive;
    this.passingOver = passingOver;
    told.set(absences.count());
  }

  /** Tells whether the event is to wait for a listener that is away. */
  public boolean isHeld() {
    return absences.holdsFor(grace) && !hasWaitedEnough();
  }

  /** Listeners that keep coming and going must not hold the event for ever. */
  private synchronized boolean hasWaitedEnough() {
    long now = System.nanoTime();
    if (absences.isOpen()) {
      heldSince = now;
      askedAt = now;
      return false;
    }
    long latest = absences.latest();
    if (latest <= givenUp) {
      return true;
    }
    heldSince = now - askedAt > Math.min(grace.toNanos(), ASKED_WITHIN_NANOS) ? now : heldSince;
    askedAt = now;
    if (now - heldSince > 2 * grace.toNanos()) {
      givenUp = latest;
      heldSince = now;
    }
    return latest <= givenUp;
  }

  /**
   * For a sender: notes that an emit is heard now by the listeners that are there, and will come
   * again for one that is away. If any of them fails, all hear it again.
   */
  public static void heardInPart(Relay relay, Event<?> emit) {
    EventEntry<?, ?> entry = BusAccess.get().event(relay, emit.name());
    Absences watched = entry.absences();
    if (watched != null && relay.hasListener(emit.name())) {
      String id = emit.id();
      watched.heardBy(
          id,
          Stream.of(entry.inOrder())
              .map(ListenerLink::listener)
              .filter(ListenerEntry::isActive)
              .collect(Collectors.toSet()));
      HostedBus.whenFailed(emit, cause -> watched.heardBy(id, null));
    }
  }

  /** Returns an event's id, with its source in front if that is another producer than Belfry. */
  public static String identityOf(Event<?> event) {
    return BusAccess.get().facts(event).identity();
  }

  /** As {@link Relay#deliver}, for an event of another producer, whose id does not identify it. */
  public static CompletableFuture<?> deliverForeign(
      Relay relay, String name, @Nullable Object[] args, String id, String identity) {
    Arrival arrival = new Arrival(id, 1, true, identity, null, 0);
    BusAccess access = BusAccess.get();
    return access
        .attempt(relay, new Progress<>(access.event(relay, name), arrival, Set.of()), args)
        .thenCompose(
            made ->
                made.failure() == null
                    ? CompletableFuture.completedFuture(made)
                    : CompletableFuture.failedFuture(made.failure()));
  }

  /** Tells whether any bridge or outbox would hold an event now. */
  public static boolean isHeldByAny(Relay relay, String name) {
    Absences watched = BusAccess.get().event(relay, name).absences();
    return watched != null && watched.holdsFor(watched.longestGrace());
  }

  /** Returns the key that is among these arguments, in a form that can be compared, or null. */
  public @Nullable Object key(@Nullable Object[] args) {
    return Keys.comparable(key(event.row(), args));
  }

  private static <P> @Nullable Object key(Row<P, ?> row, @Nullable Object[] args) {
    return row.key(row.payload(args));
  }

  /**
   * How an event has come.
   *
   * @see Arrival
   */
  public record Source(boolean remote, @Nullable String identity, Object log, long position) {}

  /**
   * Delivers the event, as {@link Relay#deliverStored} does. The future is empty if the event is
   * held, and so no listener has heard it.
   */
  public CompletableFuture<Optional<Relay.Attempt>> deliver(
      @Nullable Object[] args, String id, int attempt, Set<String> finished, Source source) {
    Arrival arrival =
        new Arrival(id, attempt, source.remote, source.identity, source.log, source.position);
    Progress<?> progress = new Progress<>(event, arrival, finished);
    progress.without(absences.whoHasHeard(id));
    absences.enter(progress);
    try {
      long before = absences.count();
      long absent = absences.latest();
      if (isHeld()) {
        return CompletableFuture.completedFuture(Optional.empty());
      }
      tellOf(absent);
      noteDelivery();
      return BusAccess.get()
          .attempt(relay, progress, args)
          .thenApply(outcome -> checked(decided(outcome, progress), progress, before));
    } finally {
      absences.exit(progress);
    }
  }

  private synchronized void noteDelivery() {
    heldSince = System.nanoTime();
  }

  private Relay.Attempt decided(Relay.Attempt outcome, Progress<?> progress) {
    return outcome.failure() == null
        ? outcome
        : new Relay.Attempt(
            outcome.finished(),
            progress.failures().stream().filter(decisive).findFirst().orElse(outcome.failure()));
  }

  /** The user may remove the last listener at any moment, with no wait for this delivery. */
  private Optional<Relay.Attempt> checked(
      Relay.Attempt outcome, Progress<?> progress, long before) {
    return Optional.of(
        !progress.wasHeard()
                && outcome.failure() == null
                && BusAccess.get().handle(relay).registry().settledCount(absences) != before
            ? new Relay.Attempt(
                outcome.finished(),
                EventValues.get().dropped(event.name(), "its listener was closed first", null))
            : outcome);
  }

  /**
   * An absence has been given up only if it was there both before and after the event was let go.
   */
  private void tellOf(long absent) {
    if (absent > told.get()
        && absent == absences.latest()
        && told.getAndAccumulate(absent, Math::max) < absent) {
      passingOver.accept(
          "a listener of '"
              + event.name()
              + "' has gone, and has not come back within the grace time of "
              + grace.toMillis()
              + " ms. The event is now delivered without it, or passed over if it has no other");
    }
  }
}
