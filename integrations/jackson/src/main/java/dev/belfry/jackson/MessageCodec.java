package dev.belfry.jackson;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.module.SimpleModule;

/** The codec for messages: it tags sealed types, and writes only what it can read back. */
final class MessageCodec implements Codec {
  private final ObjectMapper mapper;
  private final JacksonCodec json;
  private final SealedTags tags;

  /** Whether the values of a type need no check. Reading each back would halve the throughput. */
  private final Map<DataType<?>, Boolean> trusted = new ConcurrentHashMap<>();

  /**
   * Whether the mapper is Belfry's own, and so has no rules of the user's for strings or numbers.
   */
  private final boolean standard;

  MessageCodec(ObjectMapper base, boolean standard) {
    this.standard = standard;
    tags = new SealedTags(base);
    mapper = base.rebuild().addModule(new Tagging(tags)).build();
    json = JacksonCodec.create(mapper);
  }

  private static final class Tagging extends SimpleModule {
    private static final long serialVersionUID = 1L;

    private final SealedTags tags;

    Tagging(SealedTags tags) {
      this.tags = tags;
    }

    @Override
    public void setupModule(SetupContext context) {
      context.appendAnnotationIntrospector(tags);
    }
  }

  @Override
  public String mediaType() {
    return json.mediaType();
  }

  @Override
  public byte[] encode(@Nullable Object value, DataType<?> type) throws IOException {
    byte[] scalar = standard ? Scalars.write(value, type.rawType()) : null;
    if (scalar != null) {
      return scalar;
    }
    if (trusted.getOrDefault(type, false)) {
      return json.encode(value, type);
    }
    boolean tagged = tags.isTagged(type.rawType());
    byte[] bytes;
    try {
      bytes =
          tagged
              ? mapper.writerFor(json.javaType(type)).writeValueAsBytes(value)
              : json.encode(value, type);
    } catch (JacksonException | IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
    Object back;
    try {
      back = json.decode(bytes, type);
    } catch (IOException e) {
      throw new IOException("it could not be read back as " + type + ". " + e.getMessage(), e);
    }
    if (tagged && value != null && back != null && !back.getClass().isInstance(value)) {
      throw new IOException("it would be read back as " + back.getClass().getName());
    }
    if (value != null) {
      trusted.computeIfAbsent(
          type, key -> new PlainTypes(mapper.getTypeFactory()).isPlain(json.javaType(key)));
    }
    return bytes;
  }

  @Override
  public <T> @Nullable T decode(byte[] bytes, DataType<T> type) throws IOException {
    @SuppressWarnings("unchecked") // It is of the class that was asked for, or its box.
    T scalar = standard ? (T) Scalars.read(bytes, type.rawType()) : null;
    return scalar != null ? scalar : json.decode(bytes, type);
  }
}
