package dev.belfry.http;

/** What a resource does with a 301, 302, 303, 307 or 308. */
public enum Redirects {
  /** Follows at most 10, never from https to http, and takes no credentials to another origin. */
  FOLLOW,
  /** Fails the call. */
  REFUSE,
  /** Treats the redirect as the response. */
  HAND_BACK
}
