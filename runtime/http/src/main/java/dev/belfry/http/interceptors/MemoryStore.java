package dev.belfry.http.interceptors;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A store in memory, bounded by bytes. */
final class MemoryStore implements CacheStore {
  /** What the keys and the objects around an entry take, roughly. */
  private static final int OVERHEAD = 512;

  private record Address(String url, String variant) {}

  private final long maxBytes;
  private final Map<Address, Entry> byUse = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, Set<Address>> byUrl = new HashMap<>();
  private long bytes;

  MemoryStore(long maxBytes) {
    if (maxBytes < 1) {
      throw new IllegalArgumentException(
          "The cache's size is " + maxBytes + ", and must be at least 1.");
    }
    this.maxBytes = maxBytes;
  }

  @Override
  public synchronized Optional<Entry> get(String url, String variant) {
    return Optional.ofNullable(byUse.get(new Address(url, variant)));
  }

  @Override
  public synchronized void put(String url, String variant, Entry entry) {
    Address key = new Address(url, variant);
    evict(key);
    if (size(entry) <= maxBytes) {
      byUse.put(key, entry);
      byUrl.computeIfAbsent(url, absent -> new HashSet<>()).add(key);
      bytes += size(entry);
    }
    while (bytes > maxBytes) {
      evict(byUse.keySet().iterator().next());
    }
  }

  @Override
  public synchronized void remove(String url) {
    List.copyOf(byUrl.getOrDefault(url, Set.of())).forEach(this::evict);
  }

  private void evict(Address key) {
    Entry evicted = byUse.remove(key);
    if (evicted != null) {
      bytes -= size(evicted);
      byUrl.computeIfPresent(
          key.url, (url, keys) -> keys.remove(key) && keys.isEmpty() ? null : keys);
    }
  }

  private static long size(Entry entry) {
    return OVERHEAD
        + entry.body().length()
        + entry.headers().lines().stream()
            .mapToLong(line -> line.getKey().length() + line.getValue().length())
            .sum();
  }
}
