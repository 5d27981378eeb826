package dev.belfry.events;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One emit, as a listener by pattern or by payload type sees it.
 *
 * @param <P> the payload's type
 */
public final class Event<P> {
  final Route<P, ?> route;
  private final P payload;
  private boolean stopped;

  Event(Route<P, ?> route, P payload) {
    this.route = route;
    this.payload = payload;
  }

  /** Returns the event's full name, such as {@code order.item.added}. */
  public String name() {
    return route.row.name();
  }

  /** Returns the segments of the name. */
  public List<String> segments() {
    return route.segments;
  }

  /** Returns the name of the bus that carried the event. */
  public String channel() {
    return route.hub.name;
  }

  /** Returns the payload record; for a name that no schema declares, the list of arguments. */
  public P payload() {
    return payload;
  }

  /** Returns the arguments in order, as an unmodifiable list that may hold nulls. */
  public List<@Nullable Object> args() {
    return Collections.unmodifiableList(Arrays.asList(route.row.arguments(payload)));
  }

  /** Keeps the listeners after this one from hearing this emit. */
  public void stop() {
    stopped = true;
  }

  boolean isStopped() {
    return stopped;
  }

  @Override
  public String toString() {
    return name() + args();
  }
}
