package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.codec.Codec;
import dev.belfry.events.Bus;
import dev.belfry.events.Emitter;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.Relay;
import dev.belfry.events.Schema;
import dev.belfry.plugins.Version;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One event that crosses the bridge, and its form as a CloudEvent in structured JSON mode. */
final class SharedEvent {
  final Relay relay;
  final String name;
  final String subject;
  private final Bus bus;
  private final Codec codec;
  private final String source;
  private final Optional<Version> version;
  private final List<Schema.Parameter> parameters;

  // The parts of a message that are the same each time.
  private final byte[] head;
  private final List<byte[]> keys = new ArrayList<>();

  SharedEvent(
      Emitter<?> emitter,
      Relay relay,
      Optional<Version> version,
      Schema.Entry entry,
      String prefix,
      Codec codec) {
    this.relay = relay;
    this.name = entry.name();
    this.subject = Subjects.checkSubject(prefix + "." + name, "event's subject");
    this.bus = emitter.bus();
    this.codec = codec;
    this.source = "urn:uuid:" + relay.origin();
    this.version = version;
    this.parameters = entry.parameters();
    head =
        ("{\"specversion\":\"1.0\",\"source\":\""
                + source
                + "\",\"type\":"
                + quote(name)
                + version.map(known -> ",\"schemaversion\":\"" + known + "\"").orElse("")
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
   * Reads the arguments of a message that came on this event's subject.
   *
   * @return null if there is nothing to deliver: it is this bus's own, or a newer schema's event
   * @throws IOException with the reason why it cannot be read
   */
  @Nullable Object @Nullable [] decode(byte[] bytes, Predicate<String> isKnown) throws IOException {
    JsonObject message = new JsonObject(bytes, codec);
    if (source.equals(message.text("source"))) {
      return null;
    }
    String type = message.text("type");
    if (type == null || !"1.0".equals(message.text("specversion"))) {
      throw new IOException(
          "it is no CloudEvent 1.0 in structured mode, which has a specversion and a type");
    }
    checkVersion(message.text("schemaversion"));
    if (!type.equals(name)) {
      if (isKnown.test(type)) {
        throw new IOException("its type is '" + type + "', which belongs on another subject");
      }
      return null;
    }
    @Nullable Object[] args = new Object[parameters.size()];
    JsonObject data = args.length == 0 ? message : data(message);
    for (int i = 0; i < args.length; i++) {
      args[i] = argument(data, parameters.get(i));
    }
    return args;
  }

  private void checkVersion(@Nullable String theirs) throws IOException {
    if (theirs != null && version.isPresent() && !theirs.startsWith(version.get().major() + ".")) {
      throw new IOException(
          "its schema has version "
              + theirs
              + ", whose major version is not that of "
              + version.get());
    }
  }

  private JsonObject data(JsonObject message) throws IOException {
    String base64 = message.text("data_base64");
    byte[] data = base64 != null ? Base64.getDecoder().decode(base64) : message.member("data");
    return new JsonObject(data != null ? data : new byte[] {'{', '}'}, codec);
  }

  private @Nullable Object argument(JsonObject data, Schema.Parameter parameter)
      throws IOException {
    byte[] value = data.member(parameter.name());
    if (value == null) {
      throw new IOException("the argument '" + parameter.name() + "' is missing");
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
    BridgeException failure = failure(problem, cause);
    bus.report(new ListenerFailure(name, "the NATS bridge", failure));
    return failure;
  }
}
