package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.codec.Codec;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.Relay;
import dev.belfry.events.Schema;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One event that crosses the bridge, and its form as a CloudEvent in structured JSON mode. */
final class SharedEvent {
  final Relay relay;
  final String name;
  final String subject;
  final SharedSchema schema;
  final String source;
  private final Codec codec;
  private final List<Schema.Parameter> parameters;

  // The parts of a message that are the same each time.
  private final byte[] head;
  private final List<byte[]> keys = new ArrayList<>();

  SharedEvent(SharedSchema schema, Relay relay, Schema.Entry entry, String prefix, Codec codec) {
    this.relay = relay;
    this.name = entry.name();
    this.subject = Subjects.checkSubject(prefix + "." + name, "event's subject");
    this.schema = schema;
    this.codec = codec;
    this.source = "urn:uuid:" + relay.origin();
    this.parameters = entry.parameters();
    head =
        ("{\"specversion\":\"1.0\",\"source\":\""
                + source
                + "\",\"type\":"
                + quote(name)
                + schema.version.map(known -> ",\"schemaversion\":\"" + known + "\"").orElse("")
                + ",\"datacontenttype\":\"application/json\",\"id\":\"")
            .getBytes(UTF_8);
    parameters.forEach(
        parameter ->
            keys.add(
                ((keys.isEmpty() ? "" : ",") + quote(parameter.name()) + ":").getBytes(UTF_8)));
  }

  /** Quotes a name, which holds no control character. */
  private static String quote(String name) {
    return '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  byte[] encode(String id, List<@Nullable Object> args) {
    ByteArrayOutputStream message = new ByteArrayOutputStream(head.length + 256);
    message.writeBytes(head);
    message.writeBytes((id + "\",\"time\":\"" + Instant.now() + "\",\"data\":{").getBytes(UTF_8));
    for (int i = 0; i < keys.size(); i++) {
      message.writeBytes(keys.get(i));
      try {
        message.writeBytes(codec.encode(args.get(i), parameters.get(i).type()));
      } catch (IOException e) {
        throw failure(
            "the argument '" + parameters.get(i).name() + "' cannot be encoded: " + e.getMessage(),
            e);
      }
    }
    message.write('}');
    message.write('}');
    return message.toByteArray();
  }

  /**
   * Reads the arguments of a message of this event.
   *
   * @throws IOException with the reason why they cannot be read
   */
  @Nullable Object[] decode(Envelope message) throws IOException {
    @Nullable Object[] args = new Object[parameters.size()];
    if (args.length > 0) {
      Map<String, byte[]> data = message.data().members();
      schema.upgrade(name, message, data, codec);
      for (int i = 0; i < args.length; i++) {
        args[i] = argument(data, i);
      }
    }
    return args;
  }

  private @Nullable Object argument(Map<String, byte[]> data, int index) throws IOException {
    Schema.Parameter parameter = parameters.get(index);
    byte[] value = data.get(parameter.name());
    if (value == null) {
      if (!relay.isOptional(name, index)) {
        throw new IOException("the argument '" + parameter.name() + "' is missing");
      }
      value = Envelope.NULL;
    }
    try {
      Object decoded = codec.decode(value, parameter.type());
      if (decoded == null && parameter.type().rawType().isPrimitive()) {
        throw new IOException("it is null");
      }
      return decoded;
    } catch (IOException e) {
      throw new IOException(
          "the argument '"
              + parameter.name()
              + "' is no "
              + parameter.type()
              + ": "
              + e.getMessage(),
          e);
    }
  }

  BridgeException failure(String problem, @Nullable Throwable cause) {
    return new BridgeException(subject, problem, cause);
  }

  /** Tells the bus's error listeners, or else the log. */
  BridgeException report(String problem, @Nullable Throwable cause) {
    return report(subject, problem, cause);
  }

  /** Like {@link #report(String, Throwable)}, for a message on another subject. */
  BridgeException report(String about, String problem, @Nullable Throwable cause) {
    BridgeException failure = new BridgeException(about, problem, cause);
    schema.bus.report(new ListenerFailure(name, "the NATS bridge", failure));
    return failure;
  }
}
