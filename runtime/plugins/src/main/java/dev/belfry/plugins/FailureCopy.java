package dev.belfry.plugins;

import java.util.IdentityHashMap;
import java.util.Map;

/**
 * The text and the stack trace of a plugin's exception. The exception itself holds every class that
 * was on its stack, and so would keep the plugin's loader for as long as a history kept it.
 */
final class FailureCopy extends Exception {
  private static final long serialVersionUID = 1L;

  private final String text;

  private FailureCopy(Throwable original) {
    super(original.getMessage());
    text = original.toString();
    setStackTrace(original.getStackTrace());
  }

  static Throwable of(Throwable original) {
    return of(original, new IdentityHashMap<>());
  }

  private static Throwable of(Throwable original, Map<Throwable, Throwable> copies) {
    Throwable known = copies.get(original);
    if (known != null) {
      return known;
    }
    Throwable copy = new FailureCopy(original);
    copies.put(original, copy);
    Throwable cause = original.getCause();
    if (cause != null && cause != original) {
      copy.initCause(of(cause, copies));
    }
    for (Throwable suppressed : original.getSuppressed()) {
      copy.addSuppressed(of(suppressed, copies));
    }
    return copy;
  }

  /** A plugin's code may be on this stack too. */
  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }

  @Override
  @SuppressWarnings("OverrideThrowableToString") // A stack trace then prints the original's class.
  public String toString() {
    return text;
  }
}
