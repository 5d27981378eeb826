package dev.belfry.events.copy;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Works out how a wrapper such as {@code unmodifiableMap} finds its keys. The wrapper hides the
 * class of what it wraps, but hands out that one's spliterator.
 */
final class Lookup {
  private Lookup() {}

  /** Tells whether a collection is a set, or wraps one. */
  static boolean isOfKeys(Collection<?> collection) {
    return collection instanceof Set<?>
        || collection.spliterator().hasCharacteristics(Spliterator.DISTINCT);
  }

  /** Makes an empty twin that finds keys in the same way, or returns null if none would. */
  @SuppressWarnings("unchecked") // The twin gets only copies of these keys.
  static <T> @Nullable T twin(
      Collection<?> keys,
      Predicate<Object> contains,
      Function<@Nullable Comparator<Object>, T> sorted,
      Supplier<T> hashed) {
    Spliterator<?> inner = keys.spliterator();
    if (inner.hasCharacteristics(Spliterator.SORTED)) {
      return sorted.apply((Comparator<Object>) inner.getComparator());
    }
    // Descending views do not show their comparator.
    boolean opaque = inner.getClass().getName().matches(".*\\.(Identity|TreeMap|ConcurrentSkip).*");
    return opaque || ignoresCase(keys, contains) ? null : hashed.get();
  }

  /** A wrapped map of some library's may ignore case, and shows that only when it is asked. */
  private static boolean ignoresCase(Collection<?> keys, Predicate<Object> contains) {
    for (Object key : keys) {
      if (!(key instanceof String text)) {
        return false;
      }
      String upper = text.toUpperCase(Locale.ROOT);
      String other = upper.equals(text) ? text.toLowerCase(Locale.ROOT) : upper;
      if (!other.equals(text)) {
        return contains.test(other) && keys.stream().noneMatch(other::equals);
      }
    }
    return false;
  }
}
