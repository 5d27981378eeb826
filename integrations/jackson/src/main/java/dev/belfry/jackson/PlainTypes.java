package dev.belfry.jackson;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.type.TypeFactory;

/** Knows the types of which Jackson can read back any value that it writes. */
final class PlainTypes {
  private static final Set<Class<?>> CONTAINERS =
      Set.of(Collection.class, List.class, Set.class, Map.class, Optional.class);

  /** More than any schema has, bar one with a record that holds ever deeper forms of itself. */
  private static final int MOST_TYPES = 200;

  private final TypeFactory types;
  private final Set<JavaType> seen = new HashSet<>();

  PlainTypes(TypeFactory types) {
    this.types = types;
  }

  boolean isPlain(JavaType type) {
    Class<?> raw = type.getRawClass();
    if (isSimple(raw) || !seen.add(type)) {
      return true;
    }
    if (raw.isArray() || CONTAINERS.contains(raw)) {
      return (raw != Map.class || isSimple(type.getKeyType().getRawClass()))
          && isPlain(type.getContentType());
    }
    return raw.isRecord()
        && seen.size() < MOST_TYPES
        && !isCustomised(raw)
        && Stream.of(raw.getRecordComponents()).allMatch(component -> isPlain(type, component));
  }

  private boolean isPlain(JavaType record, RecordComponent component) {
    return !isCustomised(component.getAccessor())
        && isPlain(types.resolveMemberType(component.getGenericType(), record.getBindings()));
  }

  private static boolean isSimple(Class<?> type) {
    return type.isPrimitive()
        || type.isEnum()
        || type.getName()
            .matches(
                "java\\.(lang\\.(String|Boolean|Character|Byte|Short|Integer|Long|Float|Double)|math\\.Big.*|util\\.UUID"
                    + "|time\\.(Instant|Duration|Local.*|Offset.*|ZonedDateTime))");
  }

  private static boolean isCustomised(AnnotatedElement element) {
    return Stream.of(element.getAnnotations())
        .anyMatch(mark -> mark.annotationType().getName().contains(".jackson."));
  }
}
