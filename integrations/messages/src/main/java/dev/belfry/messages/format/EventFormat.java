package dev.belfry.messages.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.events.Event;
import dev.belfry.events.Relay;
import dev.belfry.events.Schema;
import dev.belfry.support.Keys;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One event that leaves the process, and its form as a CloudEvent in structured JSON mode. */
public final class EventFormat {
  public static final String NO_CLOUD_EVENT =
      "it is no CloudEvent 1.0, which has a specversion and a type";

  private final Relay relay;
  private final String name;
  private final SharedSchema schema;
  private final String source;
  private final Codec codec;
  private final Traces traces;
  private final List<Schema.Parameter> parameters;

  // The parts of a message that are the same each time.
  private final byte[] head;
  private final List<byte[]> keys = new ArrayList<>();

  EventFormat(SharedSchema schema, Relay relay, Schema.Entry entry, Codec codec) {
    this.relay = relay;
    this.name = entry.name();
    this.schema = schema;
    this.codec = codec;
    this.traces = new Traces(name, relay.trace().orElse(null));
    this.source = "urn:uuid:" + relay.origin();
    this.parameters = entry.parameters();
    parameters.forEach(this::checkCarried);
    head =
        ("{\"specversion\":\"1.0\",\"source\":\""
                + source
                + "\",\"type\":"
                + quote(name)
                + schema.version().map(known -> ",\"schemaversion\":\"" + known + "\"").orElse("")
                + ",\"datacontenttype\":\"application/json\",\"id\":\"")
            .getBytes(UTF_8);
    parameters.forEach(
        parameter ->
            keys.add(
                ((keys.isEmpty() ? "" : ",") + quote(parameter.name()) + ":").getBytes(UTF_8)));
  }

  public Relay relay() {
    return relay;
  }

  public String name() {
    return name;
  }

  public SharedSchema schema() {
    return schema;
  }

  public Traces traces() {
    return traces;
  }

  public String source() {
    return source;
  }

  /**
   * Returns the type of a message that has come for this event.
   *
   * @throws IOException if it is no CloudEvent, or of a version that is not read here
   */
  public String typeOf(Envelope message) throws IOException {
    String type = message.attribute("type");
    if (type == null || !"1.0".equals(message.attribute("specversion"))) {
      throw new IOException(NO_CLOUD_EVENT);
    }
    schema.checkVersion(message);
    return type;
  }

  /** Quotes a name, which holds no control character. */
  private static String quote(String name) {
    return '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  /** Returns the text of an emit's {@code @Key}, or null if it has none. A record's is its JSON. */
  public @Nullable String keyText(Event<?> event) throws IOException {
    Object key = Keys.comparable(relay.key(event));
    return key instanceof Record
        ? new String(codec.encode(key, DataType.of(key.getClass())), UTF_8)
        : Objects.toString(key, null);
  }

  public byte[] encode(String id, List<@Nullable Object> args) throws IOException {
    ByteArrayOutputStream message = new ByteArrayOutputStream(head.length + 256);
    message.writeBytes(head);
    message.writeBytes((id + "\",\"time\":\"" + Instant.now() + "\",\"data\":{").getBytes(UTF_8));
    for (int i = 0; i < keys.size(); i++) {
      message.writeBytes(keys.get(i));
      try {
        message.writeBytes(codec.encode(args.get(i), parameters.get(i).type()));
      } catch (IOException e) {
        throw new IOException(
            "the argument '" + parameters.get(i).name() + "' cannot be encoded: " + e.getMessage(),
            e);
      }
    }
    message.write('}');
    traces
        .leaving()
        .forEach(
            (key, value) ->
                message.writeBytes(("," + quote(key) + ":" + quote(value)).getBytes(UTF_8)));
    message.write('}');
    return message.toByteArray();
  }

  /**
   * Reads the arguments of a message of this event.
   *
   * @throws IOException with the reason why they cannot be read
   */
  public @Nullable Object[] decode(Envelope message) throws IOException {
    @Nullable Object[] args = new Object[parameters.size()];
    if (args.length > 0) {
      Map<String, byte[]> data = message.data().members();
      schema.upgrade(name, message, data, codec);
      restoreNames(data);
      for (int i = 0; i < args.length; i++) {
        args[i] = argument(data, i);
      }
    }
    return args;
  }

  /** A sender that was compiled without the parameters' names has numbered the arguments. */
  private void restoreNames(Map<String, byte[]> data) {
    if (data.containsKey("arg0")
        && parameters.stream().map(Schema.Parameter::name).noneMatch(data::containsKey)) {
      for (int i = 0; i < parameters.size() && data.containsKey("arg" + i); i++) {
        data.put(parameters.get(i).name(), data.remove("arg" + i));
      }
    }
  }

  /** Finds a parameter whose name a Java compiler or kapt has made up. */
  Optional<String> madeUpName() {
    return parameters.stream()
        .map(Schema.Parameter::name)
        .filter(parameter -> parameter.matches("arg\\d+|p\\d+_\\d+"))
        .findFirst();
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

  private void checkCarried(Schema.Parameter parameter) {
    try {
      codec.checkMessageType(parameter.type());
    } catch (IllegalArgumentException refusal) {
      throw new IllegalArgumentException(
          "The '"
              + parameter.name()
              + "' of '"
              + name
              + "' cannot be shared. "
              + refusal.getMessage(),
          refusal);
    }
  }
}
