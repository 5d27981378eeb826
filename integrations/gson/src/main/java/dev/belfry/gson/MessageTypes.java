package dev.belfry.gson;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import com.google.gson.annotations.JsonAdapter;
import com.google.gson.reflect.TypeToken;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the part of a type that Gson could write but not read back. */
final class MessageTypes {
  private static final String KEYS = "java\\.(lang|math|time)\\.\\w+|java\\.util\\.UUID";

  private final Gson gson;
  private final Set<Class<?>> seen = new HashSet<>();

  MessageTypes(Gson gson) {
    this.gson = gson;
  }

  /** A type variable is passed over, since its argument is checked where it is given. */
  void check(Type type) {
    if (type instanceof GenericArrayType array) {
      check(array.getGenericComponentType());
    } else if (type instanceof WildcardType wildcard) {
      check(wildcard.getUpperBounds()[0]);
    } else if (type instanceof ParameterizedType generic) {
      checkClass(type);
      Stream.of(generic.getActualTypeArguments()).forEach(this::check);
      if (Map.class.isAssignableFrom(TypeToken.get(type).getRawType())) {
        checkKey(generic.getActualTypeArguments()[0]);
      }
    } else if (type instanceof Class<?> plain && plain.isArray()) {
      check(plain.getComponentType());
    } else if (type instanceof Class) {
      checkClass(type);
    }
  }

  private void checkKey(Type key) {
    if (!(key instanceof TypeVariable)
        && !(key instanceof Class<?> plain && (plain.isEnum() || plain.getName().matches(KEYS)))) {
      throw new IllegalArgumentException(
          "Gson writes a key of type "
              + key.getTypeName()
              + " as its toString(). Use a string, a number or an enum.");
    }
  }

  private void checkClass(Type type) {
    Class<?> raw = TypeToken.get(type).getRawType();
    boolean isRaw =
        type instanceof Class
            && (Collection.class.isAssignableFrom(raw) || Map.class.isAssignableFrom(raw))
            && raw.getTypeParameters().length > 0;
    if (raw == Object.class || isRaw) {
      throw new IllegalArgumentException(
          "Gson cannot tell which class to read an Object as. Declare the type.");
    }
    if (!seen.add(raw) || !isReadByFields(type)) {
      return;
    }
    if (Modifier.isAbstract(raw.getModifiers())) {
      throw new IllegalArgumentException(
          "Gson cannot tell which kind of "
              + raw.getName()
              + " to read. Register an adapter for it, or use JacksonCodec, which tags sealed types.");
    }
    for (Class<?> each = raw; each != null; each = each.getSuperclass()) {
      if (each.getGenericSuperclass() instanceof ParameterizedType parent) {
        Stream.of(parent.getActualTypeArguments()).forEach(this::check);
      }
      Stream.of(each.getDeclaredFields())
          .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
          .filter(field -> !field.isSynthetic() && !field.isAnnotationPresent(JsonAdapter.class))
          .forEach(field -> check(field.getGenericType()));
    }
  }

  private boolean isReadByFields(Type type) {
    try {
      return OwnFields.goesByFields(gson.getAdapter(TypeToken.get(type)));
    } catch (JsonParseException e) {
      throw new IllegalArgumentException(
          "Gson needs an adapter for "
              + type.getTypeName()
              + " or for a type in it. "
              + e.getMessage(),
          e);
    }
  }
}
