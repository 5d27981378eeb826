package dev.belfry.jackson;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.events.Copier;
import dev.belfry.support.Require;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.type.TypeFactory;

/**
 * Reads and writes JSON with Jackson.
 *
 * <pre>{@code
 * Resource.builder().codec(JacksonCodec.create())
 * Bus.builder().copies().copier(JacksonCodec.create().copier())
 * }</pre>
 */
public final class JacksonCodec implements Codec {
  private final ObjectMapper mapper;
  private final boolean standard;
  private final Map<DataType<?>, ObjectReader> readers = new ConcurrentHashMap<>();

  private JacksonCodec(ObjectMapper mapper, boolean standard) {
    this.standard = standard;
    this.mapper = mapper;
  }

  /**
   * Makes a codec that fails, naming the field or class, where Jackson would silently lose data: a
   * fraction read as a whole number, a time read as a date, or an object with fields written as
   * empty. Unknown properties are ignored, and enums are written and read by name.
   */
  public static JacksonCodec create() {
    return new JacksonCodec(
        JsonMapper.builder()
            .disable(
                EnumFeature.READ_ENUMS_USING_TO_STRING, EnumFeature.WRITE_ENUMS_USING_TO_STRING)
            .enable(EnumFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .disable(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
            .enable(DateTimeFeature.WRITE_DATES_WITH_ZONE_ID)
            .addHandler(new HiddenState.OnReading())
            .addModule(new SimpleModule("belfry-times").setDeserializerModifier(new LocalTimes()))
            .addModule(
                new SimpleModule("belfry-enums").setDeserializerModifier(new NumberedEnums()))
            .addModule(
                new SimpleModule("belfry")
                    .setDeserializerModifier(new ExactNumbers())
                    .setSerializerModifier(new HiddenState.OnWriting()))
            .build(),
        true);
  }

  /** Makes a codec with your own mapper, whose settings it leaves as they are. */
  public static JacksonCodec create(ObjectMapper mapper) {
    Require.present(mapper, "mapper");
    return new JacksonCodec(mapper, false);
  }

  @Override
  public String mediaType() {
    return "application/json";
  }

  @Override
  public byte[] encode(@Nullable Object value, DataType<?> type) throws IOException {
    try {
      if (type.arguments().isEmpty()) {
        return mapper.writeValueAsBytes(value);
      }
      JavaType declared = javaType(type, value);
      return (declared.isContainerType() || declared.isReferenceType())
          ? writerNamedAfter(type).writeValueAsBytes(new Declared(value, declared))
          : mapper.writerFor(declared).writeValueAsBytes(value);
    } catch (JacksonException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** A wrapper at the root would otherwise be named after {@link Declared}. */
  private ObjectWriter writerNamedAfter(DataType<?> type) {
    SerializationConfig config = mapper.serializationConfig();
    return (config.useRootWrapping() && config.getFullRootName() == null)
        ? mapper.writer().withRootName(type.rawType().getSimpleName())
        : mapper.writer();
  }

  @Override
  public <T> @Nullable T decode(byte[] bytes, DataType<T> type) throws IOException {
    try {
      return readers.computeIfAbsent(type, key -> mapper.readerFor(javaType(key))).readValue(bytes);
    } catch (JacksonException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /**
   * Returns the form of this codec that is used for events sent to other processes. A value that is
   * declared as a sealed type gets a tag there, such as {@code "@type":"circle"}, and writing a
   * value that could not be read back throws {@link IOException}.
   */
  @Override
  public Codec forMessages() {
    return new MessageCodec(mapper, standard);
  }

  /**
   * Returns a copier that copies the JDK's types as the standard one does, and any other by writing
   * it as JSON and reading it back as its own class. So a copy has only the properties that Jackson
   * sees. The copier throws {@link IllegalArgumentException} for a value that Jackson cannot write
   * or read back, and for one of a generic class, whose type arguments are not known.
   */
  public Copier copier() {
    return Copier.standard().otherwise(this::copy);
  }

  private Object copy(Object value) {
    Class<?> type = value.getClass();
    if (type.getTypeParameters().length > 0) {
      throw new IllegalArgumentException(
          type.getName()
              + " is generic, so JSON would not keep its contents' types. Give the Copier a function for it.");
    }
    try {
      return mapper.readValue(mapper.writeValueAsBytes(value), type);
    } catch (JacksonException e) {
      throw new IllegalArgumentException(
          "Jackson cannot copy a " + type.getName() + ": " + e.getMessage(), e);
    }
  }

  private JavaType javaType(DataType<?> type, @Nullable Object value) {
    JavaType declared = javaType(type);
    return value == null || declared.isContainerType()
        ? declared
        : mapper.getTypeFactory().constructSpecializedType(declared, value.getClass());
  }

  JavaType javaType(DataType<?> type) {
    return javaType(
        type.rawType(), type.arguments().stream().map(this::javaType).toArray(JavaType[]::new));
  }

  private JavaType javaType(Class<?> raw, JavaType[] arguments) {
    TypeFactory types = mapper.getTypeFactory();
    if (raw.isArray()) {
      return types.constructArrayType(javaType(raw.getComponentType(), arguments));
    }
    return arguments.length == 0
        ? types.constructType(raw)
        : types.constructParametricType(raw, arguments);
  }
}
