package dev.belfry.support;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Keeps values under keys, oldest first. A key with one value costs no set of its own. */
public final class Multimap<K, V> {
  private final Map<K, Set<V>> values;

  /** Takes an empty map, which decides how keys are compared. */
  public Multimap(Map<K, Set<V>> empty) {
    values = empty;
  }

  /** Returns a key's values, which must not be changed and are good until the next change. */
  public Set<V> get(K key) {
    return values.getOrDefault(key, Set.of());
  }

  public void add(K key, V value) {
    Set<V> known = values.putIfAbsent(key, Set.of(value));
    if (known != null) {
      Set<V> grown = known instanceof LinkedHashSet ? known : new LinkedHashSet<>(known);
      grown.add(value);
      values.put(key, grown);
    }
  }

  public void remove(K key, V value) {
    Set<V> known = get(key);
    if (known.size() > 1) {
      known.remove(value);
    } else if (known.contains(value)) {
      values.remove(key);
    }
  }
}
