package dev.belfry.events.handle;

import dev.belfry.events.Event;
import dev.belfry.events.ListenerInfo;
import dev.belfry.events.Subscription;
import dev.belfry.events.access.EventValues;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerRegistry;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.names.NameSyntax;
import dev.belfry.spi.DispatchTable;
import dev.belfry.support.Wording;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The events of one emitter, or of a whole bus, and what both offer by name and by pattern. */
public final class EventSelection {
  private final BusHandle bus;
  private final ListenerRegistry registry;

  /** The schema of the emitter, or null for the whole bus. */
  private final @Nullable DispatchTable among;

  public EventSelection(BusHandle bus, @Nullable DispatchTable among) {
    this.bus = bus;
    this.registry = bus.registry();
    this.among = among;
  }

  /**
   * Reads a pattern. For an emitter each alternative must match an event, and for a strict bus a
   * plain name must be declared.
   */
  public NamePattern pattern(String text) {
    NamePattern pattern = syntax().pattern(text);
    for (List<String> alternative : pattern.alternatives()) {
      if (among != null) {
        if (among.rows().stream()
            .noneMatch(row -> NamePattern.matches(alternative, bus.settings().segments(row)))) {
          throw unknown(alternative, List.of(among));
        }
      } else if (!bus.settings().lenient() && NamePattern.isLiteral(alternative)) {
        named(alternative);
      }
    }
    return pattern;
  }

  private NameSyntax syntax() {
    NameSyntax syntax = bus.settings().syntax();
    return among == null ? syntax : syntax.andStandard();
  }

  /** Returns the event of a name, which must be declared unless the bus is lenient. */
  EventEntry<?, ?> named(List<String> segments) {
    EventEntry<?, ?> event = registry.named(segments);
    if (event == null) {
      throw unknown(segments, registry.schemas(null));
    }
    return event;
  }

  private IllegalArgumentException unknown(List<String> segments, List<DispatchTable> known) {
    NameSyntax syntax = bus.settings().syntax();
    String schemas =
        known.stream()
            .map(table -> table.source().getSimpleName())
            .distinct()
            .collect(Collectors.joining(" or "));
    return EventValues.get()
        .unknown(
            known.isEmpty()
                ? Wording.quote(syntax.join(segments))
                    + " is not an event of this bus, which has no schema yet. Pass the bus to an"
                    + " emitter's of(bus) first, or build it with lenient()."
                : syntax.unknown(
                    segments,
                    schemas,
                    known.stream()
                        .flatMap(table -> table.rows().stream())
                        .map(bus.settings()::spelt)
                        .toList()));
  }

  /** Returns a test for the events here that match a pattern. */
  private Predicate<EventEntry<?, ?>> matcher(String text) {
    NamePattern pattern = pattern(text);
    return event -> (among == null || among == event.table()) && pattern.matches(event.segments());
  }

  public Subscription listen(String text, ListenerEntry listener) {
    return bus.add(listener.spans(pattern(text), among));
  }

  public List<Event<?>> history(String pattern) {
    return bus.dispatcher().history().find(matcher(pattern));
  }

  public boolean hasFired(String pattern) {
    return bus.dispatcher().history().has(matcher(pattern));
  }

  public void clearHistory(String pattern) {
    bus.dispatcher().history().clear(matcher(pattern), bus.view());
  }

  public void removeMatching(String pattern) {
    registry.withdraw(among, pattern(pattern), bus.view()).forEach(ListenerEntry::end);
  }

  /**
   * Removes the listeners of one object, or all if it is null, and tells whether there were any.
   */
  public boolean remove(@Nullable Object of) {
    boolean removed = false;
    for (ListenerEntry listener : registry.removable(among, of, bus.view())) {
      removed |= listener.end();
    }
    return removed;
  }

  public int listenerCount(String pattern) {
    return registry.count(among, pattern(pattern));
  }

  public List<ListenerInfo> listeners(String name) {
    List<String> segments = syntax().name(name);
    pattern(name);
    return registry.reachedBy(named(segments));
  }
}
