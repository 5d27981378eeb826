package dev.belfry.events;

/** Thrown for a name or pattern that no schema declares. The message offers the nearest name. */
public final class UnknownEventException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private UnknownEventException(String message) {
    super(message);
  }

  /** Typed as its parent, so that verifying the caller does not load this class. */
  static IllegalArgumentException of(String message) {
    return new UnknownEventException(message);
  }
}
