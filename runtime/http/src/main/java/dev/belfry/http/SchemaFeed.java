package dev.belfry.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.codec.DataType;
import dev.belfry.events.Emitter;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.Relay;
import dev.belfry.events.Schema;
import dev.belfry.events.hosting.HostedBus;
import dev.belfry.http.streams.StreamSource;
import dev.belfry.http.streams.TypedReader;
import dev.belfry.support.Answers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the events of a stream into emits of one schema. */
final class SchemaFeed {
  private static final byte[] NULL = "null".getBytes(UTF_8);

  private final Emitter<?> emitter;
  private final HostedBus bus;
  private final StreamSource source;
  private final Map<String, Schema.Entry> events = new HashMap<>();

  SchemaFeed(Emitter<?> emitter, StreamSource source) {
    this.emitter = emitter;
    this.bus = new HostedBus(emitter.bus());
    this.source = source;
    emitter.schema().events().forEach(event -> events.put(event.name(), event));
  }

  /**
   * Emits an event, or reports that it cannot be read. Tells whether it was meant for the schema.
   */
  boolean take(ServerEvent<byte[]> event) {
    Schema.Entry entry = events.get(event.name());
    if (entry == null || isKeepAlive(event, entry.parameters())) {
      return false;
    }
    @Nullable Object[] args;
    try {
      args = arguments(entry, event.data());
    } catch (BodyException unreadable) {
      emitter
          .bus()
          .report(new ListenerFailure(entry.name(), source.request().toString(), unreadable));
      return true;
    }
    bus.emit(entry.name(), args);
    return true;
  }

  private static boolean isKeepAlive(ServerEvent<byte[]> event, List<Schema.Parameter> parameters) {
    return !parameters.isEmpty()
        && TypedReader.isKeepAlive(
            event, parameters.size() == 1 ? parameters.get(0).type() : DataType.of(Map.class));
  }

  private @Nullable Object[] arguments(Schema.Entry entry, byte[] data) {
    List<Schema.Parameter> parameters = entry.parameters();
    Map<String, byte[]> members =
        parameters.size() > 1 ? source.members(entry.name(), data) : Map.of();
    @Nullable Object[] args = new Object[parameters.size()];
    for (int i = 0; i < args.length; i++) {
      Schema.Parameter parameter = parameters.get(i);
      byte[] value = args.length == 1 ? data : members.get(parameter.name());
      args[i] =
          args.length == 1
              ? source.decode(entry.name(), data, parameter.type())
              : source.decodeJson(entry.name(), value == null ? NULL : value, parameter.type());
      if ((value == null || args[i] == null) && !isOptional(entry, i)) {
        throw new BodyException(
            source.request()
                + " was answered with an event '"
                + entry.name()
                + "' that lacks its '"
                + parameter.name()
                + "'.",
            null);
      }
    }
    return args;
  }

  private boolean isOptional(Schema.Entry entry, int index) {
    return entry.hasAnswers()
        ? Answers.isOptional(entry.parameters().get(index).type().rawType())
        : Relay.of(emitter, entry.name()).isOptional(entry.name(), index);
  }
}
