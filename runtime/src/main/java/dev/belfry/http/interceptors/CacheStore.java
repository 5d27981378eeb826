package dev.belfry.http.interceptors;

import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import java.time.Instant;
import java.util.Optional;

/**
 * Where a {@link Cache} keeps responses. Both keys are hashes, so a store sees no URL and no
 * credential. It is called from many threads, and should be quick. If it throws, the failure is
 * reported and the call goes on.
 */
public interface CacheStore {
  /**
   * A stored response.
   *
   * @param status its status
   * @param headers its headers
   * @param body its body, held in memory
   * @param generated when the server made it, by this machine's clock
   */
  record Entry(int status, Headers headers, Content body, Instant generated) {}

  /**
   * Makes a store that holds about {@code maxBytes} in memory, and drops the least recently used
   * first.
   */
  static CacheStore inMemory(long maxBytes) {
    return new MemoryStore(maxBytes);
  }

  /** Finds the response for one variant of a URL. */
  Optional<Entry> get(String url, String variant);

  /** Stores the response for one variant of a URL. */
  void put(String url, String variant, Entry entry);

  /** Removes every variant of a URL. */
  void remove(String url);
}
