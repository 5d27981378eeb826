package dev.belfry.events.listeners;

import dev.belfry.events.setup.BusSettings;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import dev.belfry.support.Multimap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The schemas of a bus that has more than its one own, and who uses each. Guarded by the registry.
 */
final class Schemas {
  private final BusSettings settings;

  /** How many views use each, in the order they came. */
  private final Map<DispatchTable, Integer> views = new LinkedHashMap<>();

  /** Those that the bus itself uses, and so keeps. */
  private final Set<DispatchTable> own = new HashSet<>();

  private final Map<String, Declared> byEvent = new HashMap<>();
  private final Multimap<String, DispatchTable> byName = new Multimap<>(new HashMap<>());

  /** An event, and the schema that declares it. */
  record Declared(DispatchTable table, Row<?, ?> row) {}

  Schemas(BusSettings settings) {
    this.settings = settings;
  }

  /** Notes a user, and tells whether the schema is new. */
  boolean add(DispatchTable table, boolean forAView) {
    boolean fresh = !views.containsKey(table);
    if (fresh) {
      Map<String, Declared> events = new HashMap<>();
      for (Row<?, ?> row : table.rows()) {
        Declared event = new Declared(table, row);
        refuseClash(event, byEvent.get(settings.spelt(row)));
        refuseClash(event, events.put(settings.spelt(row), event));
      }
      byEvent.putAll(events);
      byName.add(table.name(), table);
    }
    views.put(table, views.getOrDefault(table, 0) + (forAView ? 1 : 0));
    if (!forAView) {
      own.add(table);
    }
    return fresh;
  }

  private static void refuseClash(Declared added, @Nullable Declared known) {
    if (known != null) {
      throw new IllegalArgumentException(
          "Event '"
              + added.row.name()
              + "' is declared by both "
              + known.table.source().getName()
              + " and "
              + added.table.source().getName()
              + ". Give one of them another prefix, or a bus of its own.");
    }
  }

  /** Notes that a view has gone, and tells whether the schema has left the bus with it. */
  boolean release(DispatchTable table) {
    if (views.merge(table, -1, Integer::sum) > 0 || own.contains(table)) {
      return false;
    }
    views.remove(table);
    byName.remove(table.name(), table);
    table.rows().forEach(row -> byEvent.remove(settings.spelt(row)));
    return true;
  }

  Set<DispatchTable> all() {
    return views.keySet();
  }

  Set<DispatchTable> named(String name) {
    return byName.get(name);
  }

  boolean isOwn(DispatchTable table) {
    return own.contains(table);
  }

  @Nullable Declared event(String name) {
    return byEvent.get(name);
  }
}
