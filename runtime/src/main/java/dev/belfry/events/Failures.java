package dev.belfry.events;

import org.jspecify.annotations.Nullable;

/** A bus's error listeners and error policy, and the log that takes what nobody else would. */
final class Failures {
  final ErrorPolicy policy;
  final Hooks<ListenerFailure> listeners = new Hooks<>("onError");

  Failures(@Nullable ErrorPolicy policy) {
    this.policy = policy != null ? policy : ErrorPolicy.RETHROW;
  }

  /** Tells the error listeners of a failure that will also be thrown. */
  void announce(ListenerFailure failure) {
    listeners.announceUnlessNested(failure);
  }

  /**
   * Tells the error listeners, or else the log, of a failure that may reach nobody otherwise. One
   * that an error listener caused goes to the log, or it could come round for ever.
   */
  void report(ListenerFailure failure, boolean causedByErrorListener) {
    if (causedByErrorListener || !listeners.announceUnlessNested(failure)) {
      log("Delivery of '" + failure.eventName() + "' failed.", failure.cause());
    }
  }

  static void warn(String message) {
    System.getLogger("dev.belfry.events").log(System.Logger.Level.WARNING, message);
  }

  static void log(String message, Throwable cause) {
    System.getLogger("dev.belfry.events").log(System.Logger.Level.ERROR, message, cause);
  }

  /** Returns the first of two failures, with the second suppressed. */
  static Throwable combine(@Nullable Throwable first, Throwable second) {
    if (first == null || first == second) {
      return second;
    }
    first.addSuppressed(second);
    if (first.getSuppressed().length == 0) {
      log("A further listener failed, and the first failure takes no suppressed ones.", second);
    }
    return first;
  }

  /** Throws {@code failure} as it is. The return type only lets a caller write {@code throw}. */
  // The cast is erased, so a checked exception that the event declares passes through unwrapped.
  @SuppressWarnings("unchecked")
  static <X extends Throwable> RuntimeException rethrow(Throwable failure) throws X {
    throw (X) failure;
  }
}
