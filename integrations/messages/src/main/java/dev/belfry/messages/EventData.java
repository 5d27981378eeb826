package dev.belfry.messages;

import dev.belfry.codec.DataType;
import dev.belfry.plugins.Version;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of a received or stored event, by name, which an upgrade function can change before
 * listeners see them. Those that it does not touch keep their exact JSON.
 *
 * <pre>{@code
 * builder.accept(orders, "^1", data -> {
 *   if (data.event().equals("order.placed")) data.rename("amount", "cents").set("currency", "EUR");
 * });
 * }</pre>
 */
public interface EventData {
  /** Returns the event's full name. */
  String event();

  /** Returns the version of the schema that it was sent with. */
  Version version();

  /**
   * Reads an argument, or returns null if it is null or missing.
   *
   * @throws UncheckedIOException if it is not of that type
   */
  <T> @Nullable T get(String name, Class<T> type);

  /**
   * Adds or replaces an argument. For a sealed type, or a collection of one, pass its declared type
   * too.
   *
   * @throws UncheckedIOException if the value cannot be written
   */
  EventData set(String name, @Nullable Object value);

  /**
   * Like {@link #set(String, Object)}, and tells the codec the declared type.
   *
   * @throws UncheckedIOException if the value cannot be written
   */
  EventData set(String name, @Nullable Object value, DataType<?> type);

  /** Renames an argument, replacing any that has the new name. Does nothing if it is missing. */
  EventData rename(String from, String to);
}
