package dev.belfry.jackson;

import com.fasterxml.jackson.annotation.JsonFormat;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.std.DelegatingDeserializer;

/** Reads an enum by its ordinal where {@code @JsonFormat} has it written so. */
final class NumberedEnums extends ValueDeserializerModifier {
  private static final long serialVersionUID = 1L;

  @Override
  public ValueDeserializer<?> modifyEnumDeserializer(
      DeserializationConfig config,
      JavaType type,
      BeanDescription.Supplier bean,
      ValueDeserializer<?> standard) {
    return bean.get().findJsonValueAccessor() != null
        ? standard
        : new Numbered(
            standard, type.getRawClass(), isNumber(bean.findExpectedFormat(type.getRawClass())));
  }

  private static boolean isNumber(JsonFormat.Value format) {
    return format.getShape().isNumeric() || format.getShape() == JsonFormat.Shape.ARRAY;
  }

  private static final class Numbered extends DelegatingDeserializer {
    private final Class<?> type;
    private final Object[] constants;
    private final boolean byOrdinal;

    Numbered(ValueDeserializer<?> standard, Class<?> type, boolean byOrdinal) {
      super(standard);
      this.type = type;
      this.constants = type.getEnumConstants();
      this.byOrdinal = byOrdinal;
    }

    @Override
    protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
      return new Numbered(standard, type, byOrdinal);
    }

    @Override
    public ValueDeserializer<?> createContextual(
        DeserializationContext context, @Nullable BeanProperty property) {
      ValueDeserializer<?> standard = _delegatee.createContextual(context, property);
      return byOrdinal || isNumber(findFormatOverrides(context, property, type))
          ? new Numbered(standard, type, true)
          : standard;
    }

    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context) {
      int ordinal = byOrdinal && parser.isExpectedNumberIntToken() ? parser.getIntValue() : -1;
      return ordinal >= 0 && ordinal < constants.length
          ? constants[ordinal]
          : super.deserialize(parser, context);
    }
  }
}
