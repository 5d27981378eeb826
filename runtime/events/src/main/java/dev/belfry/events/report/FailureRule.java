package dev.belfry.events.report;

import dev.belfry.events.ErrorPolicy;
import dev.belfry.support.Throwables;
import org.jspecify.annotations.Nullable;

/** What an {@link ErrorPolicy} means for an emit. This is the only place that reads one. */
public record FailureRule(ErrorPolicy policy) {
  /** Tells whether a listener's failure keeps the listeners after it from their turns. */
  public boolean endsTheEmit() {
    return policy == ErrorPolicy.FAIL_FAST;
  }

  /** Tells whether a listener's failure is the emitter's to handle, and not only reported. */
  public boolean reachesTheEmitter(Throwable failure) {
    return policy != ErrorPolicy.REPORT || failure instanceof Error;
  }

  /**
   * Throws a failure if it ends the emit. Otherwise returns what to throw after the last listener.
   *
   * @param earlier what this returned for the failure before
   */
  public Throwable collect(@Nullable Throwable earlier, Throwable failure) {
    if (failure instanceof Error || endsTheEmit()) {
      throw Throwables.rethrow(earlier == null ? failure : Throwables.combine(failure, earlier));
    }
    return Throwables.combine(earlier, failure);
  }
}
