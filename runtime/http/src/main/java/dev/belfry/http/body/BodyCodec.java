package dev.belfry.http.body;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.values.Values;
import java.io.InputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A resource's codec, if it has one, and the types that need none. */
public final class BodyCodec {
  private final @Nullable Codec codec;
  private final Headers accept;
  private final Values values;

  public BodyCodec(@Nullable Codec codec) {
    this.codec = codec;
    this.values = new Values(codec);
    this.accept = codec == null ? Headers.none() : Headers.none().with("Accept", codec.mediaType());
  }

  public Values values() {
    return values;
  }

  public Optional<Codec> codec() {
    return Optional.ofNullable(codec);
  }

  /** Tells whether a type is read without a codec. */
  static boolean isRaw(DataType<?> type) {
    Class<?> raw = type.rawType();
    return raw == String.class
        || raw == byte[].class
        || raw == InputStream.class
        || raw == Content.class
        || raw == Void.class;
  }

  /** Returns the codec, which a value of this type needs. */
  Codec require(DataType<?> type) {
    if (codec == null) {
      throw new IllegalStateException(
          type
              + " needs a codec. Give the resource one, as in codec(JacksonCodec.create()). Resource.of finds that if its jar is on the class path.");
    }
    return codec;
  }

  /** Returns the header that asks for a body which can be read as this type. */
  public Headers accept(DataType<?> type) {
    if (isRaw(type)) {
      return Headers.none();
    }
    require(type);
    return accept;
  }
}
