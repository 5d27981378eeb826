package dev.belfry.events.listeners;

import dev.belfry.events.names.NamePattern;
import dev.belfry.events.names.PatternIndex;
import dev.belfry.events.setup.BusSettings;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The events that a bus knows, and the patterns that listen to them. An event gets its entry when
 * that is first needed, and is then linked to the patterns that match it. Guarded by the registry,
 * but for {@link #made}.
 */
final class EventIndex {
  /**
   * How many undeclared names keep their entry, beside one for each pattern. More would let memory
   * grow with the names.
   */
  private static final int UNDECLARED_LIMIT = 1024;

  private final ListenerRegistry registry;

  /** The bus's own first schema, which needs no {@link #schemas} while it is alone. */
  private final @Nullable DispatchTable first;

  private @Nullable Schemas schemas;

  /** By name as it is written on this bus. Immutable up to one entry, which is far smaller. */
  private volatile Map<String, EventEntry<?, ?>> made = Map.of();

  private volatile @Nullable Map<String, EventEntry<?, ?>> undeclared;
  private @Nullable PatternIndex<ListenerLink<?>> patterns;
  private int patternCount;

  EventIndex(ListenerRegistry registry, @Nullable DispatchTable first) {
    this.registry = registry;
    this.first = first;
  }

  private BusSettings settings() {
    return registry.parts().settings();
  }

  // Schemas.

  void attach(DispatchTable table, @Nullable ViewScope user) {
    if (user != null && user.uses(table)) {
      return;
    }
    if (table != first && schemas().add(table, user != null)) {
      forgetUndeclared();
      if (settings().statistics()) { // They list an event that has never been emitted.
        matching(table, NamePattern.ALL).forEach(EventEntry::reporter);
      }
    }
    if (user != null) {
      user.use(table);
    }
  }

  private Schemas schemas() {
    if (schemas == null) {
      schemas = new Schemas(settings());
      if (first != null) {
        schemas.add(first, false);
      }
    }
    return schemas;
  }

  /** Returns the schemas, in the order they came. */
  Collection<DispatchTable> tables() {
    return schemas != null ? schemas.all() : first != null ? List.of(first) : List.of();
  }

  Collection<DispatchTable> tablesNamed(String name) {
    return schemas().named(name);
  }

  /** Tells whether the bus itself uses a schema. */
  boolean isOwn(DispatchTable table) {
    return table == first || (schemas != null && schemas.isOwn(table));
  }

  /**
   * Notes that a view no longer uses a schema. Its last user takes it along, so that its classes
   * can be unloaded. Tells whether the history may have emits that must go with it.
   */
  boolean release(DispatchTable table) {
    if (table == first || !schemas().release(table)) {
      return false;
    }
    boolean emitted = false;
    for (Row<?, ?> row : table.rows()) {
      EventEntry<?, ?> event = drop(settings().spelt(row));
      if (event != null) {
        event.links().stream()
            .filter(link -> link.listener().spansTheBus())
            .forEach(link -> link.listener().drop(link));
        event.detach();
        emitted |= event.mayBeKept();
      }
    }
    return emitted;
  }

  // Events.

  /** Returns the entry of a name, if it has one yet. Needs no lock. */
  @Nullable EventEntry<?, ?> made(String name) {
    EventEntry<?, ?> event = made.get(name);
    Map<String, EventEntry<?, ?>> others = undeclared;
    return event != null || others == null ? event : others.get(name);
  }

  /** Returns the entries that declared events have so far. */
  Collection<EventEntry<?, ?>> made() {
    return made.values();
  }

  /** Returns the entry of a schema's event, which is detached if the schema has left the bus. */
  EventEntry<?, ?> of(DispatchTable table, Row<?, ?> row) {
    String name = settings().spelt(row);
    EventEntry<?, ?> event = made.get(name);
    if (event != null && event.table() == table) {
      return event;
    }
    event = new EventEntry<>(registry, row, settings().segments(row), table);
    if (table != first && !schemas().all().contains(table)) {
      event.detach();
      return event;
    }
    if (patterns != null) {
      for (ListenerLink<?> pattern : patterns.matching(event.segments())) {
        join(pattern.listener(), event);
      }
    }
    event.changed();
    keep(name, event);
    return event;
  }

  /** Returns the entry of a name, or null if it is not declared and the bus is strict. */
  @Nullable EventEntry<?, ?> named(List<String> segments) {
    String name = settings().syntax().join(segments);
    EventEntry<?, ?> event = declared(name);
    if (event == null && settings().lenient()) {
      event = made(name);
      return event != null ? event : addUndeclared(name, segments);
    }
    return event;
  }

  private @Nullable EventEntry<?, ?> declared(String name) {
    if (schemas != null) {
      Schemas.Declared event = schemas.event(name);
      return event == null ? null : of(event.table(), event.row());
    }
    Row<?, ?> row = first == null ? null : first.row(name);
    return first == null || row == null ? null : of(first, row);
  }

  /** Returns the declared events that match a pattern, of one schema or else of all. */
  List<EventEntry<?, ?>> matching(@Nullable DispatchTable among, NamePattern pattern) {
    List<EventEntry<?, ?>> events = new ArrayList<>();
    if (among == null && pattern.isName()) {
      EventEntry<?, ?> event = declared(settings().syntax().join(pattern.alternatives().get(0)));
      return event == null ? events : List.of(event);
    }
    for (DispatchTable table : among == null ? tables() : List.of(among)) {
      for (Row<?, ?> row : table.rows()) {
        if (pattern.matches(settings().segments(row))) {
          events.add(of(table, row));
        }
      }
    }
    return events;
  }

  private EventEntry<?, ?> addUndeclared(String name, List<String> segments) {
    if (undeclared == null || undeclared.size() >= UNDECLARED_LIMIT + patternCount) {
      forgetUndeclared();
      undeclared = new ConcurrentHashMap<>();
    }
    EventEntry<?, ?> event = new EventEntry<>(registry, UndeclaredRow.of(name), segments, null);
    undeclared.put(name, event);
    return event;
  }

  private void forgetUndeclared() {
    if (undeclared != null) {
      undeclared.values().forEach(EventEntry::forget);
      undeclared = null;
    }
  }

  private void keep(String name, EventEntry<?, ?> event) {
    if (made instanceof ConcurrentHashMap) {
      made.put(name, event);
    } else if (made.isEmpty()) {
      made = Map.of(name, event);
    } else {
      Map<String, EventEntry<?, ?>> grown = new ConcurrentHashMap<>(made);
      grown.put(name, event);
      made = grown;
    }
  }

  private @Nullable EventEntry<?, ?> drop(String name) {
    EventEntry<?, ?> event = made.get(name);
    if (made instanceof ConcurrentHashMap) {
      made.remove(name);
    } else if (event != null) {
      made = Map.of();
    }
    return event;
  }

  // Links.

  /**
   * Gives a listener by pattern its links: one to each event that has an entry, and one to none.
   */
  void prepare(ListenerEntry listener, NamePattern pattern) {
    forgetUndeclared();
    for (EventEntry<?, ?> event :
        pattern.isName() ? matching(listener.schema(), pattern) : made()) {
      if (listener.mayHear(event) && pattern.matches(event.segments())) {
        listener.attach(new ListenerLink<>(listener, event, null));
      }
    }
    listener.attach(new ListenerLink<>(listener, null, null));
  }

  private static void join(ListenerEntry listener, EventEntry<?, ?> event) {
    if (listener.mayHear(event)) {
      ListenerLink<?> link = new ListenerLink<>(listener, event, null);
      listener.attach(link);
      event.add(link);
    }
  }

  /** Returns a listener's links, with one for every declared event that it hears. */
  List<ListenerLink<?>> allLinks(ListenerEntry listener) {
    NamePattern pattern = listener.pattern();
    if (pattern != null && listener.subscribed() != null) {
      matching(listener.schema(), pattern);
    }
    return listener.links();
  }

  /** Returns the links of the bus's own patterns that match a name, oldest first. */
  List<ListenerLink<?>> spanning(List<String> name) {
    List<ListenerLink<?>> links = patterns == null ? new ArrayList<>() : patterns.matching(name);
    links.removeIf(link -> !link.listener().spansTheBus());
    return links;
  }

  /** See {@link PatternIndex#near}. */
  List<Collection<ListenerLink<?>>> near(NamePattern pattern) {
    return patterns == null ? List.of() : patterns.near(pattern);
  }

  void link(ListenerLink<?> link) {
    EventEntry<?, ?> event = link.event();
    if (event != null) {
      event.add(link);
      return;
    }
    if (patterns == null) {
      patterns = new PatternIndex<>(each -> Objects.requireNonNull(each.listener().pattern()));
    }
    patterns.add(link);
    patternCount++;
  }

  void unlink(ListenerLink<?> link) {
    link.clear();
    EventEntry<?, ?> event = link.event();
    if (event != null) {
      event.remove(link);
    } else if (patterns != null) {
      patterns.remove(link);
      patternCount--;
      forgetUndeclared();
    }
  }
}
