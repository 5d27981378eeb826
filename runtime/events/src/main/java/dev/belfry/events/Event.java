package dev.belfry.events;

import dev.belfry.events.access.EmitFacts;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One emit, as a listener by pattern or by payload type sees it.
 *
 * <pre>{@code
 * orders.on("order.item.*", event -> log(event.name(), event.args()));
 * }</pre>
 *
 * @param <P> the payload's type
 */
public final class Event<P> {
  final EmitFacts<P> facts;
  private final P payload;
  private final boolean canStop;

  Event(EmitFacts<P> facts, P payload, boolean canStop) {
    this.facts = facts;
    this.payload = payload;
    this.canStop = canStop;
  }

  /** Returns the event's full name, such as {@code order.item.added}. */
  public String name() {
    return facts.name();
  }

  /** Returns the segments of the name. */
  public List<String> segments() {
    return facts.segments();
  }

  /** Returns the name of the bus that carried the event. */
  public String channel() {
    return facts.channel();
  }

  /** Returns the payload record; for a name that no schema declares, the list of arguments. */
  public P payload() {
    return payload;
  }

  /** Returns the arguments in order, as an unmodifiable list that may hold nulls. */
  public List<@Nullable Object> args() {
    return Collections.unmodifiableList(Arrays.asList(facts.arguments(payload)));
  }

  /** Returns the event's number in its bus's history, from 1, if the bus keeps it. */
  public OptionalLong sequence() {
    return facts.sequence();
  }

  /** Returns when the event's delivery began, if the bus keeps it. */
  public Optional<Instant> time() {
    return facts.time();
  }

  /**
   * Keeps the listeners after this one from hearing this emit. It has no effect from a listener on
   * an executor or in a replay, since the others do not wait for those.
   */
  public void stop() {
    if (canStop) {
      facts.stop();
    }
  }

  /** Tells whether the event came from another process, through a bridge. */
  public boolean isRemote() {
    return facts.isRemote();
  }

  /**
   * Returns an identifier that no other emit has. It is the same for each listener, in each process
   * that the event reaches through a bridge, and each time that it is delivered again. So a
   * listener can use it to do its work only once.
   */
  public String id() {
    return facts.id();
  }

  /**
   * Returns which attempt at delivering the event this is, from 1. It is higher when a bridge
   * delivers the event again because a listener has failed.
   */
  public int attempt() {
    return facts.attempt();
  }

  @Override
  public String toString() {
    return name() + args();
  }
}
