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
   *
   * @throws IllegalArgumentException if {@code maxBytes} is zero or negative
   */
  static CacheStore inMemory(long maxBytes) {
    return new MemoryStore(maxBytes);
  }

  /**
   * Returns the response that is stored under both keys, or empty if there is none. The {@code url}
   * key stands for a URL without its query, and {@code variant} for the rest of the request.
   */
  Optional<Entry> get(String url, String variant);

  /** Stores a response under both keys, in place of any that is there. */
  void put(String url, String variant, Entry entry);

  /** Removes every response that is stored under this {@code url} key, whatever its variant. */
  void remove(String url);
}
