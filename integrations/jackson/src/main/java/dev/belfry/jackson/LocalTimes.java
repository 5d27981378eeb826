package dev.belfry.jackson;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.std.DelegatingDeserializer;

/**
 * Refuses a time for a date, and a zone for a local time, which Jackson would drop. Its own strict
 * mode would also refuse the usual patterns, such as {@code yyyy-MM-dd}.
 */
final class LocalTimes extends ValueDeserializerModifier {
  private static final long serialVersionUID = 1L;

  @Override
  public ValueDeserializer<?> modifyDeserializer(
      DeserializationConfig config, BeanDescription.Supplier bean, ValueDeserializer<?> standard) {
    if (bean.getBeanClass() == LocalDate.class) {
      return new Whole(standard, text -> text.contains("T"));
    }
    return bean.getBeanClass() == LocalDateTime.class
        ? new Whole(standard, text -> text.endsWith("Z"))
        : standard;
  }

  private static final class Whole extends DelegatingDeserializer {
    private final Predicate<String> saysMore;

    Whole(ValueDeserializer<?> standard, Predicate<String> saysMore) {
      super(standard);
      this.saysMore = saysMore;
    }

    @Override
    protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
      return new Whole(standard, saysMore);
    }

    @Override
    public ValueDeserializer<?> createContextual(
        DeserializationContext context, @Nullable BeanProperty property) {
      JsonFormat.Value format = findFormatOverrides(context, property, handledType());
      return format.hasPattern() || format.isLenient()
          ? _delegatee.createContextual(context, property)
          : super.createContextual(context, property);
    }

    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context) {
      if (parser.hasToken(JsonToken.VALUE_STRING) && saysMore.test(parser.getString().strip())) {
        return context.reportInputMismatch(
            this,
            "%s cannot be read as %s and keep its value",
            parser.getString(),
            handledType().getSimpleName());
      }
      return super.deserialize(parser, context);
    }
  }
}
