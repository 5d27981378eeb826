package dev.belfry.jackson2;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.AbstractDeserializer;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.deser.SettableBeanProperty;
import com.fasterxml.jackson.databind.deser.ValueInstantiator;
import com.fasterxml.jackson.databind.deser.impl.UnsupportedTypeDeserializer;
import com.fasterxml.jackson.databind.ser.std.BeanSerializerBase;
import java.util.HashSet;
import java.util.Set;

/** Finds the part of a type that a mapper could write but not read back. */
final class MessageTypes {
  private final ObjectMapper mapper;
  private final DefaultDeserializationContext context;
  private final Set<JavaType> seen = new HashSet<>();
  private final Set<SettableBeanProperty> properties = new HashSet<>();

  MessageTypes(ObjectMapper mapper) {
    this.mapper = mapper;
    this.context =
        ((DefaultDeserializationContext) mapper.getDeserializationContext())
            .createDummyInstance(mapper.getDeserializationConfig());
  }

  void check(JavaType type) {
    // The handlers are those that a property's annotations give to its items.
    if (type.getTypeHandler() != null || type.getValueHandler() != null || !seen.add(type)) {
      return;
    }
    try {
      if (context.getFactory().findTypeDeserializer(mapper.getDeserializationConfig(), type)
          == null) {
        check(type, context.findContextualValueDeserializer(type, null));
      }
    } catch (JsonMappingException e) {
      throw new IllegalArgumentException(
          "Jackson 2 cannot read a " + type.toCanonical() + ": " + e.getOriginalMessage(), e);
    }
  }

  private void check(JavaType type, JsonDeserializer<?> reader) {
    String name = type.getRawClass().getName();
    if (reader instanceof AbstractDeserializer) {
      throw new IllegalArgumentException(
          "Jackson 2 cannot tell which kind of "
              + name
              + " to read. Give that @JsonTypeInfo, or use JacksonCodec, which tags sealed types.");
    } else if (reader instanceof UnsupportedTypeDeserializer) {
      throw new IllegalArgumentException("The mapper lacks the module that reads a " + name + ".");
    } else if (reader instanceof BeanDeserializerBase bean) {
      if (!canMake(bean)) {
        throw new IllegalArgumentException(
            "Jackson 2 has no constructor for a "
                + name
                + ". Make it a record, or give it @JsonCreator.");
      }
      bean.properties().forEachRemaining(this::check);
    } else if (type.getContentType() != null) {
      check(type.getContentType());
    }
  }

  /** A constructor that takes one string or number will do only for what is written as one. */
  private boolean canMake(BeanDeserializerBase bean) {
    ValueInstantiator maker = bean.getValueInstantiator();
    if (maker.canCreateUsingDefault()
        || maker.canCreateFromObjectWith()
        || maker.canCreateUsingDelegate()
        || maker.canCreateUsingArrayDelegate()) {
      return true;
    }
    try {
      return maker.canInstantiate()
          && !(mapper.getSerializerProviderInstance().findValueSerializer(bean.getValueType())
              instanceof BeanSerializerBase);
    } catch (JsonMappingException unwritable) {
      return false;
    }
  }

  private void check(SettableBeanProperty property) {
    // A property can have a deserializer, or type ids, of its own.
    JsonDeserializer<?> reader = property.getValueDeserializer();
    if (!property.hasValueTypeDeserializer() && reader != null && properties.add(property)) {
      check(property.getType(), reader);
    }
  }
}
