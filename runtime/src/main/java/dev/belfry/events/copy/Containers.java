package dev.belfry.events.copy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import org.jspecify.annotations.Nullable;

/**
 * Makes an empty twin of a JDK collection: of the same class where a parameter could name that
 * class, and with the same order in any case. A user's own class has no twin.
 */
// A twin is filled only with copies of the original's elements, so its comparator fits them.
@SuppressWarnings({"unchecked", "JdkObsolete"})
final class Containers {
  private Containers() {}

  static @Nullable Collection<@Nullable Object> emptyLike(Collection<?> original) {
    if (original instanceof EnumSet<?> set) {
      Collection<?> twin = set.clone();
      twin.clear();
      return (Collection<@Nullable Object>) twin;
    }
    Comparator<Object> order =
        original instanceof SortedSet<?> set ? (Comparator<Object>) set.comparator() : null;
    return switch (original.getClass().getName()) {
      case "java.util.ArrayList" -> new ArrayList<>();
      case "java.util.LinkedList" -> new LinkedList<>();
      case "java.util.Vector" -> new java.util.Vector<>();
      case "java.util.ArrayDeque" -> new ArrayDeque<>();
      case "java.util.HashSet", "java.util.LinkedHashSet" -> new LinkedHashSet<>();
      case "java.util.TreeSet" -> new TreeSet<>(order);
      case "java.util.PriorityQueue" ->
          new PriorityQueue<>(((PriorityQueue<Object>) original).comparator());
      case "java.util.concurrent.CopyOnWriteArrayList" -> new CopyOnWriteArrayList<>();
      case "java.util.concurrent.CopyOnWriteArraySet" -> new CopyOnWriteArraySet<>();
      case "java.util.concurrent.ConcurrentLinkedQueue" -> new ConcurrentLinkedQueue<>();
      case "java.util.concurrent.ConcurrentLinkedDeque" -> new ConcurrentLinkedDeque<>();
      case "java.util.concurrent.ConcurrentSkipListSet" -> new ConcurrentSkipListSet<>(order);
      case "java.util.concurrent.ConcurrentHashMap$KeySetView" -> ConcurrentHashMap.newKeySet();
      default -> {
        if (!isHidden(original) || original instanceof Queue<?>) {
          yield null;
        }
        if (original instanceof Set<?>) {
          yield original instanceof SortedSet<?> ? new TreeSet<>(order) : new LinkedHashSet<>();
        }
        yield new ArrayList<>();
      }
    };
  }

  static @Nullable Map<@Nullable Object, @Nullable Object> emptyLike(Map<?, ?> original) {
    if (original instanceof EnumMap<?, ?> map) {
      Map<?, ?> twin = map.clone();
      twin.clear();
      return (Map<@Nullable Object, @Nullable Object>) twin;
    }
    Comparator<Object> order =
        original instanceof SortedMap<?, ?> map ? (Comparator<Object>) map.comparator() : null;
    return switch (original.getClass().getName()) {
      case "java.util.HashMap", "java.util.LinkedHashMap" -> new LinkedHashMap<>();
      case "java.util.TreeMap" -> new TreeMap<>(order);
      case "java.util.Hashtable" -> new java.util.Hashtable<>();
      case "java.util.concurrent.ConcurrentHashMap" -> new ConcurrentHashMap<>();
      case "java.util.concurrent.ConcurrentSkipListMap" -> new ConcurrentSkipListMap<>(order);
      default -> {
        if (!isHidden(original) || original instanceof ConcurrentMap<?, ?>) {
          yield null;
        }
        yield original instanceof SortedMap<?, ?> ? new TreeMap<>(order) : new LinkedHashMap<>();
      }
    };
  }

  /** Returns a twin as the listener gets it: unmodifiable if the original was. */
  static Object dress(Object twin, Object original) {
    if (!isHidden(original)
        || !original.getClass().getName().matches(".*(Immutable|Unmodifiable|Empty|Singleton).*")) {
      return twin;
    }
    if (twin instanceof Map<?, ?> map) {
      return twin instanceof NavigableMap<?, ?> sorted
          ? Collections.unmodifiableNavigableMap(sorted)
          : Collections.unmodifiableMap(map);
    }
    if (twin instanceof Set<?> set) {
      return twin instanceof NavigableSet<?> sorted
          ? Collections.unmodifiableNavigableSet(sorted)
          : Collections.unmodifiableSet(set);
    }
    return Collections.unmodifiableList((List<?>) twin);
  }

  /** Tells whether the class is one of the JDK's that programs know only by an interface. */
  private static boolean isHidden(Object container) {
    String name = container.getClass().getName();
    return name.startsWith("java.util.") && name.contains("$");
  }
}
