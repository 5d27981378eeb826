package dev.belfry.spi;

import dev.belfry.events.Bus;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Subscribes the {@code @On} methods that one type declares or inherits. One is generated for each
 * type that declares any, and is offered as a service. An object's methods are those of the nearest
 * such types.
 */
public abstract class Registrar {
  private final Class<?> type;
  private final List<String> replaced;

  /**
   * Makes the registrar of a type.
   *
   * @param replaced the inherited methods that it annotates anew
   */
  protected Registrar(Class<?> type, String... replaced) {
    this.type = type;
    this.replaced = List.of(replaced);
  }

  final Class<?> type() {
    return type;
  }

  /** Subscribes each method that {@code methods} {@linkplain OnMethods#takes takes}. */
  protected abstract void subscribe(Object target, Bus bus, OnMethods methods);

  /**
   * For the runtime: subscribes every method of an object.
   *
   * @throws IllegalArgumentException if it has none, or one for which no registrar is found
   */
  public static void subscribeAll(Object target, Bus bus, OnMethods methods) {
    List<Class<?>> types = Registrars.annotated(target.getClass());
    if (types.isEmpty()) {
      throw new IllegalArgumentException(
          target.getClass().getName()
              + " has no @On method, so it would hear nothing. "
              + Registrars.IF_SHRUNK);
    }
    List<Class<?>> nearest = nearest(types);
    for (Class<?> type : nearest) {
      if (Registrars.of(type) == null) {
        throw Registrars.missing(type);
      }
    }
    subscribe(nearest, types, target, bus, methods);
  }

  /**
   * Subscribes the methods of an object that is known as one of its supertypes, and tells whether
   * it has. If not, that type's own are all that can be subscribed. Any others are warned of.
   */
  public static boolean subscribeSubclass(
      Class<?> known, Object target, Bus bus, OnMethods methods) {
    List<Class<?>> types = Registrars.annotated(target.getClass());
    List<Class<?>> served = new ArrayList<>(types);
    served.removeIf(
        type -> type == known || !known.isAssignableFrom(type) || Registrars.of(type) == null);
    List<Class<?>> left = nearest(types);
    left.removeIf(type -> served.contains(type) || type.isAssignableFrom(known));
    Registrars.warnOnce(target.getClass(), known, left, types.contains(known));
    subscribe(nearest(served), types, target, bus, methods);
    return !served.isEmpty();
  }

  private static List<Class<?>> nearest(List<Class<?>> types) {
    List<Class<?>> nearest = new ArrayList<>(types);
    nearest.removeIf(
        type -> types.stream().anyMatch(other -> other != type && type.isAssignableFrom(other)));
    return nearest;
  }

  /** The parents come last, for any method that one has gained since its child was compiled. */
  private static void subscribe(
      List<Class<?>> nearest, List<Class<?>> types, Object target, Bus bus, OnMethods methods) {
    Set<Class<?>> inTurn = new LinkedHashSet<>(nearest);
    for (Class<?> child : nearest) {
      for (Class<?> type : types) {
        if (type.isAssignableFrom(child) && Registrars.of(type) != null) {
          inTurn.add(type);
        }
      }
    }
    List<Registrar> all = new ArrayList<>();
    inTurn.forEach(type -> all.add(Objects.requireNonNull(Registrars.of(type))));
    if (all.size() > 1) {
      all.forEach(registrar -> methods.leaveOut(registrar.replaced));
    }
    all.forEach(registrar -> registrar.subscribe(target, bus, methods));
  }
}
