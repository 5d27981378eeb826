package dev.belfry.messages.format;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.messages.EventData;
import dev.belfry.plugins.Version;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The arguments of a message, each as its JSON, while upgrades work on them. */
final class Arguments implements EventData {
  private final String event;
  private final Version version;
  private final Map<String, byte[]> arguments;
  private final Codec codec;

  Arguments(String event, Version version, Map<String, byte[]> arguments, Codec codec) {
    this.event = event;
    this.version = version;
    this.arguments = arguments;
    this.codec = codec;
  }

  @Override
  public String event() {
    return event;
  }

  @Override
  public Version version() {
    return version;
  }

  @Override
  public <T> @Nullable T get(String name, Class<T> type) {
    byte[] json = arguments.get(name);
    try {
      return json == null ? null : codec.decode(json, DataType.of(type));
    } catch (IOException e) {
      throw new UncheckedIOException("'" + name + "' is no " + type.getName(), e);
    }
  }

  @Override
  public EventData set(String name, @Nullable Object value) {
    Class<?> type = value == null ? Object.class : value.getClass();
    return set(name, value, DataType.of(type));
  }

  @Override
  public EventData set(String name, @Nullable Object value, DataType<?> type) {
    try {
      arguments.put(name, codec.encode(value, type));
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException("'" + name + "' cannot be written", e);
    }
  }

  @Override
  public EventData rename(String from, String to) {
    byte[] json = arguments.remove(from);
    if (json != null) {
      arguments.put(to, json);
    }
    return this;
  }
}
