package dev.belfry.jackson;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.NopAnnotationIntrospector;
import tools.jackson.databind.jsontype.NamedType;

/**
 * Gives a value that is declared as a sealed type a tag, as in {@code {"@type":"circle"}}. The tag
 * is looked up among that type's own subtypes, and never names a class to load.
 */
final class SealedTags extends NopAnnotationIntrospector {
  private static final long serialVersionUID = 1L;

  /** The user's mapper, which has no tags. */
  private final ObjectMapper base;

  private final ConcurrentHashMap<Class<?>, Boolean> unreadable = new ConcurrentHashMap<>();

  SealedTags(ObjectMapper base) {
    this.base = base;
  }

  /** Tells whether a type is sealed, and Jackson has not been told how to read it. */
  boolean isTagged(Class<?> type) {
    return type.isSealed()
        && !type.isEnum()
        && Modifier.isAbstract(type.getModifiers())
        && !type.getName().startsWith("java.")
        && Stream.concat(Stream.<AnnotatedElement>of(type), Stream.of(type.getDeclaredMethods()))
            .flatMap(element -> Stream.of(element.getAnnotations()))
            .noneMatch(
                mark ->
                    mark.annotationType()
                        .getSimpleName()
                        .matches("Json(TypeInfo|Deserialize|Creator|Value)"))
        && parents(type).noneMatch(parent -> parent.isAnnotationPresent(JsonTypeInfo.class))
        && unreadable.computeIfAbsent(type, this::hasNoReader);
  }

  /** A mix-in or a module may have given it one, which only a try can show. */
  private boolean hasNoReader(Class<?> type) {
    try {
      base.readValue("{}", type);
      return false;
    } catch (RuntimeException e) {
      return e instanceof InvalidDefinitionException;
    }
  }

  private static Stream<Class<?>> parents(Class<?> type) {
    return Stream.concat(
            Stream.<Class<?>>ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(parent -> Stream.concat(Stream.of(parent), parents(parent)));
  }

  /** Returns the classes that a value of a tagged type can have. */
  private Stream<Class<?>> leaves(Class<?> type) {
    return isTagged(type)
        ? Stream.of(type.getPermittedSubclasses()).flatMap(this::leaves)
        : Stream.of(type);
  }

  @Override
  public JsonTypeInfo.@Nullable Value findPolymorphicTypeInfo(
      MapperConfig<?> config, Annotated type) {
    return type instanceof AnnotatedClass && isTagged(type.getRawType())
        ? JsonTypeInfo.Value.construct(
            JsonTypeInfo.Id.NAME, JsonTypeInfo.As.PROPERTY, "@type", null, false, null)
        : null;
  }

  @Override
  public @Nullable List<NamedType> findSubtypes(MapperConfig<?> config, Annotated type) {
    if (!(type instanceof AnnotatedClass && isTagged(type.getRawType()))) {
      return null;
    }
    Map<String, Class<?>> byTag = new LinkedHashMap<>();
    for (Class<?> leaf : leaves(type.getRawType()).distinct().toList()) {
      Class<?> other = byTag.put(tag(leaf), leaf);
      if (other != null) {
        throw new IllegalArgumentException(
            leaf.getName()
                + " and "
                + other.getName()
                + " have the same tag. Give one a @JsonTypeName");
      }
    }
    return byTag.values().stream().map(NamedType::new).toList();
  }

  @Override
  public @Nullable String findTypeName(MapperConfig<?> config, AnnotatedClass type) {
    Class<?> raw = type.getRawType();
    return !raw.isAnonymousClass() && parents(raw).anyMatch(this::isTagged) ? tag(raw) : null;
  }

  private static String tag(Class<?> type) {
    JsonTypeName given = type.getAnnotation(JsonTypeName.class);
    String name = type.getSimpleName();
    return given != null && !given.value().isEmpty()
        ? given.value()
        : Character.toLowerCase(name.charAt(0)) + name.substring(1);
  }
}
