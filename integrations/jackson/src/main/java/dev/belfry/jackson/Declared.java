package dev.belfry.jackson;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.JacksonSerializable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.jsontype.TypeSerializer;

/**
 * A value and its declared type, which gives its items their type ids. A writer for that type would
 * also cut each item down to the declared class.
 */
record Declared(@Nullable Object value, JavaType type) implements JacksonSerializable {
  @Override
  public void serialize(JsonGenerator json, SerializationContext context) {
    if (value == null) {
      context.defaultSerializeNullValue(json);
    } else {
      context.findTypedValueSerializer(type, true).serialize(value, json, context);
    }
  }

  @Override
  public void serializeWithType(
      JsonGenerator json, SerializationContext context, TypeSerializer types) {
    serialize(json, context);
  }
}
