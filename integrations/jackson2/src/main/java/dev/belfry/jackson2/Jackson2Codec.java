package dev.belfry.jackson2;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.support.Require;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes JSON with Jackson 2, whose packages are {@code com.fasterxml.jackson}.
 *
 * <pre>{@code
 * Resource.builder().codec(Jackson2Codec.create(myMapper))
 * }</pre>
 */
public final class Jackson2Codec implements Codec {
  private final ObjectMapper mapper;

  private Jackson2Codec(ObjectMapper mapper) {
    this.mapper = mapper;
  }

  /**
   * Makes a codec that knows {@code Optional} and writes {@code java.time} as ISO 8601. It ignores
   * unknown properties, and refuses to read a fraction as a whole number.
   */
  public static Jackson2Codec create() {
    return new Jackson2Codec(
        JsonMapper.builder()
            .addModules(new Jdk8Module(), new JavaTimeModule())
            .disable(
                SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
                SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
            .enable(SerializationFeature.WRITE_DATES_WITH_ZONE_ID)
            .disable(
                DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                DeserializationFeature.ACCEPT_FLOAT_AS_INT,
                DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
            .enable(
                DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .build());
  }

  /** Makes a codec with your own mapper, whose settings it leaves as they are. */
  public static Jackson2Codec create(ObjectMapper mapper) {
    return new Jackson2Codec(Require.present(mapper, "mapper"));
  }

  @Override
  public String mediaType() {
    return "application/json";
  }

  @Override
  public byte[] encode(@Nullable Object value, DataType<?> type) throws IOException {
    if (value == null || type.arguments().isEmpty()) {
      return mapper.writeValueAsBytes(value);
    }
    JavaType declared = javaType(type);
    return (declared.isContainerType() || declared.isReferenceType())
        ? writerNamedAfter(type).writeValueAsBytes(new Declared(value, declared))
        : mapper
            .writerFor(mapper.getTypeFactory().constructSpecializedType(declared, value.getClass()))
            .writeValueAsBytes(value);
  }

  /** A wrapper at the root would otherwise be named after {@link Declared}. */
  private ObjectWriter writerNamedAfter(DataType<?> type) {
    SerializationConfig config = mapper.getSerializationConfig();
    return (config.useRootWrapping() && config.getFullRootName() == null)
        ? mapper.writer().withRootName(type.rawType().getSimpleName())
        : mapper.writer();
  }

  /** Gives a container's items their type ids, where a writer for its type would cut them down. */
  private record Declared(Object value, JavaType type) implements JsonSerializable {
    @Override
    public void serialize(JsonGenerator json, SerializerProvider provider) throws IOException {
      provider.findTypedValueSerializer(type, true, null).serialize(value, json, provider);
    }

    @Override
    public void serializeWithType(
        JsonGenerator json, SerializerProvider provider, TypeSerializer types) throws IOException {
      serialize(json, provider);
    }
  }

  @Override
  public <T> @Nullable T decode(byte[] bytes, DataType<T> type) throws IOException {
    return mapper.readValue(bytes, javaType(type));
  }

  /**
   * Accepts what the mapper can read back. That leaves out an interface or an abstract class,
   * sealed or not, unless it has {@code @JsonTypeInfo} or a deserializer.
   */
  @Override
  public void checkMessageType(DataType<?> type) {
    new MessageTypes(mapper).check(javaType(type));
  }

  private JavaType javaType(DataType<?> type) {
    return mapper.constructType(type.toType());
  }
}
