package dev.belfry.events;

/**
 * What happens to a listener's exception after the {@link Bus#onError error listeners} have seen
 * it. An {@link Error} is thrown at once under every policy.
 */
public enum ErrorPolicy {
  /**
   * The other listeners still run; then the first exception is thrown, with the rest suppressed.
   */
  RETHROW,
  /**
   * The other listeners run and the emit returns. With no error listener, the failure is logged.
   */
  REPORT,
  /** The exception is thrown at once, and the other listeners do not run. */
  FAIL_FAST
}
