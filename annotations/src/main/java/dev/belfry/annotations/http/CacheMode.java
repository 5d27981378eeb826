package dev.belfry.annotations.http;

/** How one call uses the cache. */
public enum CacheMode {
  /** Takes a fresh response from the cache, and revalidates a stale one. */
  DEFAULT,
  /** Neither reads the cache nor writes to it. */
  NO_STORE,
  /** Asks the server afresh, and stores its answer. */
  RELOAD,
  /** Checks with the server even if the stored response is fresh. */
  REVALIDATE,
  /** Takes a stored response however stale, and asks the server only if there is none. */
  FORCE,
  /** Takes a stored response however stale, and answers 504 if there is none. */
  ONLY_IF_CACHED
}
