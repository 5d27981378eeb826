package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.codec.Codec;
import dev.belfry.plugins.Version;
import io.nats.client.Message;
import io.nats.client.impl.Headers;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A received CloudEvent, whose attributes are in its JSON (structured mode) or its headers. */
final class Envelope {
  static final byte[] NULL = "null".getBytes(UTF_8);
  private static final byte[] NO_DATA = {'{', '}'};

  private final Message message;
  private final Codec codec;
  private final @Nullable JsonObject structured;

  Envelope(Message message, Codec codec) throws IOException {
    this.message = message;
    this.codec = codec;
    this.structured = isBinary() ? null : new JsonObject(message.getData(), codec);
  }

  private boolean isBinary() {
    String mediaType = header("Content-Type");
    return (mediaType == null
            || !mediaType.regionMatches(true, 0, "application/cloudevents", 0, 23))
        && header("ce-specversion") != null;
  }

  private @Nullable String header(String name) {
    Headers headers = message.getHeaders();
    if (headers == null) {
      return null;
    }
    String exact = headers.getFirst(name);
    return exact != null
        ? exact
        : headers.keySet().stream()
            .filter(name::equalsIgnoreCase)
            .findFirst()
            .map(headers::getFirst)
            .orElse(null);
  }

  @Nullable String attribute(String name) throws IOException {
    if (structured != null) {
      return structured.text(name);
    }
    String value = header("ce-" + name);
    // Percent-encoded, but with no special meaning for a plus.
    return value == null ? null : URLDecoder.decode(value.replace("+", "%2B"), UTF_8);
  }

  /** Returns the version of the sender's schema, if it has given one that can be read. */
  Optional<Version> version() throws IOException {
    try {
      return Optional.ofNullable(attribute("schemaversion")).map(Version::parse);
    } catch (IllegalArgumentException noVersion) {
      return Optional.empty();
    }
  }

  JsonObject data() throws IOException {
    byte[] data;
    if (structured == null) {
      data = message.getData();
    } else {
      String base64 = structured.text("data_base64");
      data = base64 != null ? Base64.getDecoder().decode(base64) : structured.member("data");
    }
    if (data == null || data.length == 0 || Arrays.equals(data, NULL)) {
      data = NO_DATA;
    }
    return new JsonObject(data, codec);
  }
}
