package dev.belfry.events;

import dev.belfry.checks.Wording;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.names.NameSyntax;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import java.util.ArrayList;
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

/** The events that a bus knows, by name and by schema, and the patterns that span schemas. */
final class Routes {
  /** How many undeclared names keep their route. More would let memory grow with the names. */
  private static final int UNDECLARED_LIMIT = 1024;

  private final Hub hub;
  private final Map<String, Route<?, ?>> byName = new ConcurrentHashMap<>();

  private final Map<Row<?, ?>, Route<?, ?>> byRow = new ConcurrentHashMap<>();

  // Guarded by the hub's lock.
  private final Map<DispatchTable, List<Route<?, ?>>> bySchema = new LinkedHashMap<>();
  private final Map<DispatchTable, Set<@Nullable Lease>> users = new HashMap<>();
  private final List<Route<?, ?>> undeclared = new ArrayList<>();
  final Roster patterns = new Roster();

  Routes(Hub hub) {
    this.hub = hub;
  }

  /**
   * Returns the routes of a schema, which is attached first if it is new here. With no lease it
   * stays for good.
   */
  List<Route<?, ?>> attach(DispatchTable table, @Nullable Lease lease) {
    synchronized (hub.lock) {
      if (lease != null) {
        lease.checkOpen();
      }
      if (!bySchema.containsKey(table)) {
        bySchema.put(table, open(table));
        users.put(table, new HashSet<>());
      }
      Objects.requireNonNull(users.get(table)).add(lease);
      return Objects.requireNonNull(bySchema.get(table));
    }
  }

  /**
   * Forgets the schemas that no one but a lease has used, so that their classes can be unloaded.
   */
  void release(Lease lease) {
    synchronized (hub.lock) {
      for (DispatchTable table : List.copyOf(users.keySet())) {
        Set<@Nullable Lease> remaining = Objects.requireNonNull(users.get(table));
        if (remaining.remove(lease) && remaining.isEmpty()) {
          users.remove(table);
          Objects.requireNonNull(bySchema.remove(table)).forEach(this::detach);
          hub.history().clear(route -> route.table == table, null);
        }
      }
    }
  }

  /** Returns the schemas that have a user who passes a test. Null stands for the bus itself. */
  List<DispatchTable> usedBy(Predicate<@Nullable Lease> user) {
    synchronized (hub.lock) {
      List<DispatchTable> used = new ArrayList<>(bySchema.keySet());
      used.removeIf(table -> Objects.requireNonNull(users.get(table)).stream().noneMatch(user));
      return used;
    }
  }

  /** The route keeps its roster, so that its queued events still reach the bus's patterns. */
  private void detach(Route<?, ?> route) {
    byName.remove(key(route));
    byRow.remove(route.row);
    patterns
        .present()
        .forEach(
            pattern -> pattern.registration.bindings.removeIf(binding -> binding.route == route));
    route.detached = true;
    route.changed();
  }

  private List<Route<?, ?>> open(DispatchTable table) {
    List<Route<?, ?>> routes = new ArrayList<>();
    Map<String, Route<?, ?>> names = new HashMap<>();
    for (Row<?, ?> row : table.rows()) {
      Route<?, ?> route = new Route<>(hub, row, segments(row), table);
      refuseClash(route, byName.get(key(route)));
      refuseClash(route, names.put(key(route), route));
      routes.add(route);
    }
    forgetUndeclared();
    for (Route<?, ?> route : routes) {
      for (Binding<?> pattern : patternsMatching(route.segments)) {
        Binding<?> binding = new Binding<>(pattern.registration, route, null);
        pattern.registration.bindings.add(binding);
        bind(binding);
      }
      route.changed();
      byRow.put(route.row, route);
    }
    byName.putAll(names);
    return routes;
  }

  /** Splits a declared name, which the processor has checked. */
  private List<String> segments(Row<?, ?> row) {
    NameSyntax custom = hub.settings.syntax;
    return custom == null
        ? List.of(row.name().split("\\.", -1))
        : custom.andStandard().name(row.name());
  }

  private String key(Route<?, ?> route) {
    NameSyntax custom = hub.settings.syntax;
    return custom == null ? route.row.name() : custom.join(route.segments);
  }

  private static void refuseClash(Route<?, ?> added, @Nullable Route<?, ?> known) {
    if (known != null && known.table != null && added.table != null) {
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

  /** Returns the route that was made from a row of an attached schema. */
  @SuppressWarnings("unchecked") // A route has the type arguments of its row.
  <P, L> Route<P, L> of(Row<P, L> row) {
    Route<P, L> route = (Route<P, L>) byRow.get(row);
    if (route == null) {
      throw new IllegalStateException(
          "The view through which '" + row.name() + "' was attached is closed.");
    }
    return route;
  }

  /** Returns the route of a name that is written exactly as the bus knows it, or null. */
  @Nullable Route<?, ?> exact(String name) {
    return byName.get(name);
  }

  /** Returns the route of a name, which must be declared unless the bus is lenient. */
  Route<?, ?> named(List<String> segments) {
    String name = hub.settings.syntax().join(segments);
    synchronized (hub.lock) {
      Route<?, ?> route = byName.get(name);
      if (route != null) {
        return route;
      }
      if (!hub.settings.lenient) {
        throw unknown(segments, declared());
      }
      if (undeclared.size() == UNDECLARED_LIMIT) {
        forgetUndeclared();
      }
      route = new Route<>(hub, UndeclaredRow.of(name), segments, null);
      undeclared.add(route);
      byName.put(name, route);
      return route;
    }
  }

  private void forgetUndeclared() {
    for (Route<?, ?> route : undeclared) {
      route.forget();
      byName.remove(route.row.name());
    }
    undeclared.clear();
  }

  List<Route<?, ?>> declared() {
    synchronized (hub.lock) {
      List<Route<?, ?>> all = new ArrayList<>();
      for (List<Route<?, ?>> routes : bySchema.values()) {
        all.addAll(routes);
      }
      return all;
    }
  }

  List<Schema> schemas() {
    List<DispatchTable> tables;
    synchronized (hub.lock) {
      tables = List.copyOf(bySchema.keySet());
    }
    return tables.stream().map(DispatchTable::describe).toList();
  }

  /** Reads a pattern given to the bus, on which a plain name must be declared. */
  NamePattern pattern(String text) {
    NamePattern pattern = hub.settings.syntax().pattern(text);
    if (!hub.settings.lenient) {
      for (List<String> alternative : pattern.alternatives()) {
        if (NamePattern.isLiteral(alternative)) {
          named(alternative);
        }
      }
    }
    return pattern;
  }

  /** Reads a pattern given to an emitter, in which each alternative must match an event. */
  NamePattern pattern(String text, List<Route<?, ?>> among) {
    NamePattern pattern = hub.settings.syntax().andStandard().pattern(text);
    for (List<String> alternative : pattern.alternatives()) {
      if (among.stream().noneMatch(route -> NamePattern.matches(alternative, route.segments))) {
        throw unknown(alternative, among);
      }
    }
    return pattern;
  }

  static List<Route<?, ?>> matching(NamePattern pattern, List<Route<?, ?>> among) {
    List<Route<?, ?>> matching = new ArrayList<>();
    for (Route<?, ?> route : among) {
      if (pattern.matches(route.segments)) {
        matching.add(route);
      }
    }
    return matching;
  }

  private IllegalArgumentException unknown(List<String> segments, List<Route<?, ?>> among) {
    String name = hub.settings.syntax().join(segments);
    if (among.isEmpty()) {
      return UnknownEventException.of(
          Wording.quote(name)
              + " is not an event of this bus, which has no schema yet. Pass the bus to an"
              + " emitter's of(bus) first, or build it with lenient().");
    }
    Set<String> schemas = new LinkedHashSet<>();
    for (Route<?, ?> route : among) {
      schemas.add(Objects.requireNonNull(route.table).source().getSimpleName());
    }
    return UnknownEventException.of(
        hub.settings
            .syntax()
            .unknown(
                segments, String.join(" or ", schemas), among.stream().map(this::key).toList()));
  }

  /** Returns the bus's patterns that match a name, oldest first. Needs the hub's lock. */
  List<Binding<?>> patternsMatching(List<String> name) {
    List<Binding<?>> matching = new ArrayList<>();
    for (Binding<?> binding : patterns.present()) {
      if (Objects.requireNonNull(binding.registration.pattern).matches(name)) {
        matching.add(binding);
      }
    }
    return matching;
  }

  /** Adds a binding to its roster. Needs the hub's lock. */
  void bind(Binding<?> binding) {
    roster(binding).add(binding);
    changed(binding);
  }

  /** Takes a binding out of its roster. Needs the hub's lock. */
  void unbind(Binding<?> binding) {
    roster(binding).remove(binding);
    changed(binding);
  }

  private Roster roster(Binding<?> binding) {
    return binding.route != null ? binding.route.roster : patterns;
  }

  private void changed(Binding<?> binding) {
    if (binding.route != null) {
      binding.route.changed();
    } else {
      forgetUndeclared();
    }
  }
}
