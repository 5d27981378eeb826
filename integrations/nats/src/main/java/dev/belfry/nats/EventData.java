package dev.belfry.nats;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.plugins.Version;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of a received event, by name, which an upgrade function can change before listeners
 * see them. Those that it does not touch keep their exact JSON.
 *
 * <pre>{@code
 * builder.accept(orders, "^1", data -> {
 *   if (data.event().equals("order.placed")) data.rename("amount", "cents").set("currency", "EUR");
 * });
 * }</pre>
 */
public final class EventData {
  private final String event;
  private final Version version;
  private final Map<String, byte[]> arguments;
  private final Codec codec;

  EventData(String event, Version version, Map<String, byte[]> arguments, Codec codec) {
    this.event = event;
    this.version = version;
    this.arguments = arguments;
    this.codec = codec;
  }

  /** Returns the event's full name. */
  public String event() {
    return event;
  }

  /** Returns the version of the schema that it was sent with. */
  public Version version() {
    return version;
  }

  /**
   * Reads an argument, or returns null if it is null or missing.
   *
   * @throws UncheckedIOException if it is not of that type
   */
  public <T> @Nullable T get(String name, Class<T> type) {
    byte[] json = arguments.get(name);
    try {
      return json == null ? null : codec.decode(json, DataType.of(type));
    } catch (IOException e) {
      throw new UncheckedIOException("'" + name + "' is no " + type.getName(), e);
    }
  }

  /**
   * Adds or replaces an argument. For a sealed type, or a collection of one, pass its declared type
   * too.
   *
   * @throws UncheckedIOException if the value cannot be written
   */
  public EventData set(String name, @Nullable Object value) {
    Class<?> type = value == null ? Object.class : value.getClass();
    return set(name, value, DataType.of(type));
  }

  /**
   * Like {@link #set(String, Object)}, and tells the codec the declared type.
   *
   * @throws UncheckedIOException if the value cannot be written
   */
  public EventData set(String name, @Nullable Object value, DataType<?> type) {
    try {
      arguments.put(name, codec.encode(value, type));
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException("'" + name + "' cannot be written", e);
    }
  }

  /** Renames an argument, replacing any that has the new name. Does nothing if it is missing. */
  public EventData rename(String from, String to) {
    byte[] json = arguments.remove(from);
    if (json != null) {
      arguments.put(to, json);
    }
    return this;
  }
}
