package dev.belfry.events.hosting;

import dev.belfry.codec.DataType;
import dev.belfry.events.Schema;
import dev.belfry.spi.Row;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The row of one of the runtime's own events. They are heard by pattern or by payload type, so
 * there is no typed listener.
 *
 * @param <P> the payload record
 */
public final class BuiltInRow<P> extends Row<P, Void> {
  /**
   * One component of a payload record.
   *
   * @param <P> the record
   */
  public record Component<P>(String name, Class<?> type, Function<P, @Nullable Object> accessor) {}

  private final String description;
  private final Class<P> type;
  private final List<Component<P>> components;

  /** Makes a row. */
  public BuiltInRow(String name, String description, Class<P> type, List<Component<P>> components) {
    super(name, 0);
    this.description = description;
    this.type = type;
    this.components = components;
  }

  @Override
  public Class<P> payloadType() {
    return type;
  }

  @Override
  public Schema.Entry describe() {
    return entry(
        description,
        components.stream()
            .map(part -> parameter(part.name, DataType.of(part.type)))
            .toArray(Schema.Parameter[]::new));
  }

  @Override
  public P payload(@Nullable Object[] args) {
    throw new IllegalArgumentException(
        "Event '" + name() + "' is Belfry's own, and only Belfry emits it.");
  }

  @Override
  public @Nullable Object[] arguments(P payload) {
    return components.stream().map(part -> part.accessor.apply(payload)).toArray();
  }

  @Override
  public Object call(Void listener, P payload) {
    throw new AssertionError("A built-in event has no typed listener.");
  }

  @Override
  public Void adapt(Object subscriber) {
    throw new AssertionError("A built-in event has no typed listener.");
  }
}
