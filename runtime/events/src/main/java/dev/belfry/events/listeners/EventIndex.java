package dev.belfry.events.listeners;

import dev.belfry.events.names.NameSyntax;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The events that a bus knows, by name and by schema, and the patterns that span schemas. Guarded
 * by the registry, but for the two look-ups that an emit makes.
 */
final class EventIndex {
  /** How many undeclared names keep their entry. More would let memory grow with the names. */
  private static final int UNDECLARED_LIMIT = 1024;

  private final ListenerRegistry registry;
  private final @Nullable NameSyntax customSyntax;
  private final Map<String, EventEntry<?, ?>> byName = new ConcurrentHashMap<>();
  private final Map<Row<?, ?>, EventEntry<?, ?>> byRow = new ConcurrentHashMap<>();
  private final Map<DispatchTable, List<EventEntry<?, ?>>> bySchema = new LinkedHashMap<>();
  private final Map<DispatchTable, Set<@Nullable ViewScope>> users = new HashMap<>();
  private final List<EventEntry<?, ?>> undeclared = new ArrayList<>();
  private final Set<ListenerLink<?>> spanning = new LinkedHashSet<>();

  EventIndex(ListenerRegistry registry, @Nullable NameSyntax customSyntax) {
    this.registry = registry;
    this.customSyntax = customSyntax;
  }

  List<EventEntry<?, ?>> attach(DispatchTable table, @Nullable ViewScope user) {
    if (!bySchema.containsKey(table)) {
      bySchema.put(table, open(table));
      users.put(table, new HashSet<>());
    }
    Objects.requireNonNull(users.get(table)).add(user);
    return Objects.requireNonNull(bySchema.get(table));
  }

  private List<EventEntry<?, ?>> open(DispatchTable table) {
    List<EventEntry<?, ?>> events = new ArrayList<>();
    Map<String, EventEntry<?, ?>> names = new HashMap<>();
    for (Row<?, ?> row : table.rows()) {
      EventEntry<?, ?> event = new EventEntry<>(registry, row, segments(row), table);
      refuseClash(event, table, byName.get(key(event)));
      refuseClash(event, table, names.put(key(event), event));
      events.add(event);
    }
    forgetUndeclared();
    for (EventEntry<?, ?> event : events) {
      for (ListenerLink<?> pattern : spanning(event.segments())) {
        ListenerLink<?> link = new ListenerLink<>(pattern.listener(), event, null);
        pattern.listener().links().add(link);
        event.add(link);
      }
      event.changed();
      byRow.put(event.row(), event);
    }
    byName.putAll(names);
    return events;
  }

  /** Splits a declared name, which the processor has checked. */
  private List<String> segments(Row<?, ?> row) {
    return customSyntax == null
        ? List.of(row.name().split("\\.", -1))
        : customSyntax.andStandard().name(row.name());
  }

  private String key(EventEntry<?, ?> event) {
    return customSyntax == null ? event.name() : customSyntax.join(event.segments());
  }

  private static void refuseClash(
      EventEntry<?, ?> added, DispatchTable table, @Nullable EventEntry<?, ?> known) {
    DispatchTable other = known == null ? null : known.table();
    if (other != null) {
      throw new IllegalArgumentException(
          "Event '"
              + added.name()
              + "' is declared by both "
              + other.source().getName()
              + " and "
              + table.source().getName()
              + ". Give one of them another prefix, or a bus of its own.");
    }
  }

  /** Forgets the schemas that only a view has used, so that their classes can be unloaded. */
  void release(ViewScope view) {
    for (DispatchTable table : List.copyOf(users.keySet())) {
      Set<@Nullable ViewScope> remaining = Objects.requireNonNull(users.get(table));
      if (remaining.removeIf(view::covers) && remaining.isEmpty()) {
        users.remove(table);
        Objects.requireNonNull(bySchema.remove(table)).forEach(this::detach);
      }
    }
  }

  private void detach(EventEntry<?, ?> event) {
    byName.remove(key(event));
    byRow.remove(event.row());
    spanning.forEach(pattern -> pattern.listener().links().removeIf(link -> link.event() == event));
    event.detach();
  }

  List<DispatchTable> usedBy(Predicate<@Nullable ViewScope> user) {
    List<DispatchTable> used = new ArrayList<>(bySchema.keySet());
    used.removeIf(table -> Objects.requireNonNull(users.get(table)).stream().noneMatch(user));
    return used;
  }

  @Nullable EventEntry<?, ?> of(Row<?, ?> row) {
    return byRow.get(row);
  }

  @Nullable EventEntry<?, ?> named(String name) {
    return byName.get(name);
  }

  EventEntry<?, ?> addUndeclared(String name, List<String> segments) {
    if (undeclared.size() == UNDECLARED_LIMIT) {
      forgetUndeclared();
    }
    EventEntry<?, ?> event = new EventEntry<>(registry, UndeclaredRow.of(name), segments, null);
    undeclared.add(event);
    byName.put(name, event);
    return event;
  }

  private void forgetUndeclared() {
    for (EventEntry<?, ?> event : undeclared) {
      event.forget();
      byName.remove(event.name());
    }
    undeclared.clear();
  }

  List<EventEntry<?, ?>> declared() {
    List<EventEntry<?, ?>> all = new ArrayList<>();
    bySchema.values().forEach(all::addAll);
    return all;
  }

  /** Returns the links of the bus's patterns, oldest first. */
  Set<ListenerLink<?>> spanning() {
    return Collections.unmodifiableSet(spanning);
  }

  /** Returns those that match a name. */
  List<ListenerLink<?>> spanning(List<String> name) {
    List<ListenerLink<?>> matching = new ArrayList<>();
    if (spanning.isEmpty()) {
      return matching; // Its iterator's classes would cost the first event a millisecond.
    }
    for (ListenerLink<?> link : spanning) {
      if (Objects.requireNonNull(link.listener().pattern()).matches(name)) {
        matching.add(link);
      }
    }
    return matching;
  }

  void link(ListenerLink<?> link) {
    EventEntry<?, ?> event = link.event();
    if (event != null) {
      event.add(link);
    } else {
      spanning.add(link);
      forgetUndeclared();
    }
  }

  void unlink(ListenerLink<?> link) {
    link.clear();
    EventEntry<?, ?> event = link.event();
    if (event != null) {
      event.remove(link);
    } else {
      spanning.remove(link);
      forgetUndeclared();
    }
  }
}
