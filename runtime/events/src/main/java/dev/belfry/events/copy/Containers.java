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
import java.util.Properties;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * Makes an empty twin of a JDK collection: of the same class where a parameter could name that
 * class, and with the same order and the same way to find a key in any case. A user's own class has
 * no twin.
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
      case "java.util.Stack" -> new java.util.Stack<>();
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
      case "java.util.concurrent.LinkedBlockingQueue" -> new LinkedBlockingQueue<>(bound(original));
      case "java.util.concurrent.LinkedBlockingDeque" -> new LinkedBlockingDeque<>(bound(original));
      case "java.util.concurrent.LinkedTransferQueue" -> new LinkedTransferQueue<>();
      case "java.util.concurrent.PriorityBlockingQueue" ->
          new PriorityBlockingQueue<>(1, ((PriorityBlockingQueue<Object>) original).comparator());
      case "java.util.concurrent.DelayQueue" ->
          (Collection<@Nullable Object>) (Collection<?>) new DelayQueue<>();
      default -> {
        if (!isHidden(original) || original instanceof Queue<?>) {
          yield null;
        }
        if (original instanceof SortedSet<?>) {
          yield new TreeSet<>(order);
        }
        if (original instanceof List<?> || !Lookup.isOfKeys(original)) {
          yield new ArrayList<>();
        }
        yield Lookup.twin(original, original::contains, TreeSet::new, LinkedHashSet::new);
      }
    };
  }

  private static int bound(Collection<?> queue) {
    long places = (long) queue.size() + ((BlockingQueue<?>) queue).remainingCapacity();
    return (int) Math.max(1, Math.min(places, Integer.MAX_VALUE));
  }

  static @Nullable Map<@Nullable Object, @Nullable Object> emptyLike(Map<?, ?> original) {
    if (original instanceof EnumMap<?, ?> map) {
      return emptied(map.clone());
    }
    Comparator<Object> order =
        original instanceof SortedMap<?, ?> map ? (Comparator<Object>) map.comparator() : null;
    return switch (original.getClass().getName()) {
      case "java.util.HashMap" -> new LinkedHashMap<>();
      // Only a clone keeps an order by access.
      case "java.util.LinkedHashMap" ->
          emptied((Map<?, ?>) ((LinkedHashMap<?, ?>) original).clone());
      case "java.util.Properties" -> withDefaultsOf((Properties) original);
      case "java.util.TreeMap" -> new TreeMap<>(order);
      case "java.util.Hashtable" -> new java.util.Hashtable<>();
      case "java.util.concurrent.ConcurrentHashMap" -> new ConcurrentHashMap<>();
      case "java.util.concurrent.ConcurrentSkipListMap" -> new ConcurrentSkipListMap<>(order);
      default -> {
        if (!isHidden(original) || original instanceof ConcurrentMap<?, ?>) {
          yield null;
        }
        if (original instanceof SortedMap<?, ?>) {
          yield new TreeMap<>(order);
        }
        yield Lookup.twin(
            original.keySet(), original::containsKey, TreeMap::new, LinkedHashMap::new);
      }
    };
  }

  private static Map<@Nullable Object, @Nullable Object> emptied(Map<?, ?> clone) {
    clone.clear();
    return (Map<@Nullable Object, @Nullable Object>) clone;
  }

  private static Map<@Nullable Object, @Nullable Object> withDefaultsOf(Properties original) {
    Properties bare = (Properties) original.clone();
    bare.clear();
    Properties defaults = new Properties();
    bare.stringPropertyNames().forEach(name -> defaults.setProperty(name, bare.getProperty(name)));
    return new Properties(defaults);
  }

  /** Returns a twin as the listener gets it: unmodifiable or synchronized if the original was. */
  static Object dress(Object twin, Object original) {
    String name = isHidden(original) ? original.getClass().getName() : "";
    if (name.matches(".*(Immutable|Unmodifiable|Empty|Singleton|Copies).*")) {
      return unmodifiable(twin);
    }
    return name.contains("Synchronized") ? synchronize(twin) : twin;
  }

  private static Object unmodifiable(Object twin) {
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

  private static Object synchronize(Object twin) {
    if (twin instanceof Map<?, ?> map) {
      return twin instanceof NavigableMap<?, ?> sorted
          ? Collections.synchronizedNavigableMap(sorted)
          : Collections.synchronizedMap(map);
    }
    if (twin instanceof Set<?> set) {
      return twin instanceof NavigableSet<?> sorted
          ? Collections.synchronizedNavigableSet(sorted)
          : Collections.synchronizedSet(set);
    }
    return Collections.synchronizedList((List<?>) twin);
  }

  /**
   * Tells whether the class is one of the JDK's that programs know only by an interface, and one
   * that Java 17 can make too.
   */
  private static boolean isHidden(Object container) {
    String name = container.getClass().getName();
    return name.startsWith("java.util.")
        && name.contains("$")
        && !name.contains("UnmodifiableSequenced");
  }
}
