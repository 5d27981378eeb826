package dev.belfry.jackson;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.DeserializationProblemHandler;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.std.ToEmptyObjectSerializer;

/** Refuses a class that has fields and no property, which Jackson would send and read as empty. */
final class HiddenState {
  private HiddenState() {}

  /** Returns the fields that hold a class's state. */
  private static Stream<Field> fields(Class<?> type) {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
        .flatMap(each -> Stream.of(each.getDeclaredFields()))
        .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
        .filter(field -> !field.isSynthetic());
  }

  static final class OnWriting extends ValueSerializerModifier {
    private static final long serialVersionUID = 1L;

    @Override
    public ValueSerializer<?> modifySerializer(
        SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> standard) {
      boolean empty =
          standard instanceof ToEmptyObjectSerializer
              || (standard instanceof BeanSerializerBase properties
                  && !properties.properties().hasNext());
      return empty && hidesState(config, bean.get()) ? new Refusal() : standard;
    }

    /** What a user has had Jackson ignore is left out on purpose. */
    private static boolean hidesState(SerializationConfig config, BeanDescription bean) {
      Set<String> ignored = new HashSet<>();
      var listed = config.getDefaultPropertyIgnorals(bean.getBeanClass(), bean.getClassInfo());
      if (listed != null) {
        ignored.addAll(listed.findIgnoredForSerialization());
      }
      for (AnnotatedMethod method : bean.getClassInfo().memberMethods()) {
        if (method.hasAnnotation(JsonIgnore.class)) {
          ignored.add(method.getName().replaceFirst("^(get|set|is)(?=\\p{Lu})", ""));
        }
      }
      return bean.findAnyGetter() == null
          && bean.findProperties().stream().noneMatch(BeanPropertyDefinition::couldSerialize)
          && fields(bean.getBeanClass())
              .filter(field -> ignored.stream().noneMatch(field.getName()::equalsIgnoreCase))
              .anyMatch(
                  field ->
                      Stream.of(field.getAnnotations())
                          .noneMatch(
                              mark -> mark.annotationType().getName().contains(".jackson.")));
    }
  }

  private static final class Refusal extends ValueSerializer<Object> {
    @Override
    public void serialize(Object value, JsonGenerator json, SerializationContext context) {
      context.reportBadDefinition(
          value.getClass(),
          value.getClass().getName()
              + " has fields, but none that Jackson can see, so it would be sent as {}. Give it"
              + " getters, or make it a record");
    }

    @Override
    public void serializeWithType(
        Object value, JsonGenerator json, SerializationContext context, TypeSerializer types) {
      serialize(value, json, context);
    }
  }

  static final class OnReading extends DeserializationProblemHandler {
    @Override
    public boolean handleUnknownProperty(
        DeserializationContext context,
        JsonParser parser,
        ValueDeserializer<?> reader,
        Object bean,
        String name) {
      if (reader instanceof BeanDeserializerBase properties
          && properties.getPropertyCount() == 0
          && fields(properties.handledType()).anyMatch(field -> field.getName().equals(name))) {
        context.reportInputMismatch(
            reader,
            "%s has the field '%s', but none that Jackson can set. Give it setters, or make it a record",
            properties.handledType().getName(),
            name);
      }
      return false;
    }
  }
}
