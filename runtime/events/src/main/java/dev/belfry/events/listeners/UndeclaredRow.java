package dev.belfry.events.listeners;

import dev.belfry.events.Schema;
import dev.belfry.spi.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The row of a name that no schema declares: it takes any arguments, and has no typed listener. */
final class UndeclaredRow extends Row<Object, Void> {
  private UndeclaredRow(String name) {
    super(name, 0);
  }

  /** Typed as a {@code Row}, so that verifying the caller does not load this class. */
  static Row<Object, Void> of(String name) {
    return new UndeclaredRow(name);
  }

  @Override
  public Class<Object> payloadType() {
    return Object.class;
  }

  @Override
  public Schema.Entry describe() {
    return entry("");
  }

  @Override
  public Object payload(@Nullable Object[] args) {
    return Collections.unmodifiableList(new ArrayList<>(Arrays.asList(args)));
  }

  @Override
  public @Nullable Object[] arguments(Object payload) {
    return ((List<?>) payload).toArray();
  }

  @Override
  public Object call(Void listener, Object payload) {
    throw new AssertionError("An undeclared event has no typed listener.");
  }

  @Override
  public Void adapt(Object subscriber) {
    throw new AssertionError("An undeclared event has no typed listener.");
  }
}
