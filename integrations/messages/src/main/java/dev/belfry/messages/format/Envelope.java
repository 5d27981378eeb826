package dev.belfry.messages.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.codec.Codec;
import dev.belfry.codec.json.JsonObject;
import dev.belfry.plugins.Version;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A received CloudEvent, whose attributes are in its JSON (structured mode) or its headers. */
public final class Envelope {
  static final byte[] NULL = "null".getBytes(UTF_8);
  private static final byte[] NO_DATA = {'{', '}'};

  private final byte[] body;
  private final Function<String, @Nullable String> headers;
  private final Codec codec;
  private final @Nullable JsonObject structured;

  /** Reads a message, whose headers are looked up by a name in any case. */
  public Envelope(byte[] body, Function<String, @Nullable String> headers, Codec codec)
      throws IOException {
    this.body = body;
    this.headers = headers;
    this.codec = codec;
    this.structured = isBinary() ? null : new JsonObject(body, codec);
  }

  private boolean isBinary() {
    String mediaType = headers.apply("Content-Type");
    return (mediaType == null
            || !mediaType.regionMatches(true, 0, "application/cloudevents", 0, 23))
        && headers.apply("ce-specversion") != null;
  }

  public @Nullable String attribute(String name) throws IOException {
    if (structured != null) {
      return structured.text(name);
    }
    String value = headers.apply("ce-" + name);
    // Percent-encoded, but with no special meaning for a plus.
    return value == null ? null : URLDecoder.decode(value.replace("+", "%2B"), UTF_8);
  }

  /** Returns the version of the sender's schema, if it has given one that can be read. */
  public Optional<Version> version() throws IOException {
    try {
      return Optional.ofNullable(attribute("schemaversion")).map(Version::parse);
    } catch (IllegalArgumentException noVersion) {
      return Optional.empty();
    }
  }

  JsonObject data() throws IOException {
    byte[] data;
    if (structured == null) {
      data = body;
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
