package dev.belfry.events;

/** Thrown for a name or pattern that no schema declares. The message offers the nearest name. */
public final class UnknownEventException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  UnknownEventException(String message) {
    super(message);
  }
}
