package dev.belfry.events.copy;

import dev.belfry.support.Require;
import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One deep copy. What is shared or cyclic within the original is so within the copy. */
final class DeepCopy {
  private static final Set<Class<?>> IMMUTABLE =
      Set.of(
          String.class,
          Boolean.class,
          Character.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          UUID.class,
          Locale.class,
          java.util.Currency.class,
          OptionalInt.class,
          OptionalLong.class,
          OptionalDouble.class,
          URI.class,
          URL.class,
          InetSocketAddress.class,
          File.class,
          Pattern.class,
          Class.class,
          Object.class,
          java.math.MathContext.class);

  private final Function<Class<?>, @Nullable UnaryOperator<Object>> functions;
  private final @Nullable UnaryOperator<Object> fallback;
  private final IdentityHashMap<Object, Object> copies = new IdentityHashMap<>(4);

  /** Prepares a copy that asks the user's functions first, and the fallback last. */
  DeepCopy(
      Function<Class<?>, @Nullable UnaryOperator<Object>> functions,
      @Nullable UnaryOperator<Object> fallback) {
    this.functions = functions;
    this.fallback = fallback;
  }

  /**
   * Copies a value.
   *
   * @throws IllegalArgumentException if it is, or holds, a value with no way to be copied
   */
  @Nullable Object of(@Nullable Object value) {
    if (value == null || isImmutable(value)) {
      return value;
    }
    Object known = copies.get(value);
    if (known != null) {
      return known;
    }
    UnaryOperator<Object> function = functions.apply(value.getClass());
    Object copy = function == null ? standard(value) : null;
    if (copy == null) {
      copy = apply(function != null ? function : fallback, value);
    }
    copies.put(value, copy);
    return copy;
  }

  private static boolean isImmutable(Object value) {
    Class<?> type = value.getClass();
    return IMMUTABLE.contains(type)
        || value instanceof Enum<?>
        || value instanceof Path
        || value instanceof Charset
        || value instanceof InetAddress
        || (!type.isArray()
            && type.getPackageName().equals("java.time")
            && !(value instanceof Throwable));
  }

  private static Object apply(@Nullable UnaryOperator<Object> function, Object value) {
    String type = value.getClass().getName();
    if (function == null) {
      throw new IllegalArgumentException(
          "There is no way to copy a "
              + type
              + (type.startsWith("java.util.Collections$")
                  ? " so that it behaves as the collection that it wraps"
                  : "")
              + ". Give the bus a Copier with a function for it, or one that calls it immutable.");
    }
    return Require.present(function.apply(value), "copy of a " + type);
  }

  private @Nullable Object standard(Object value) {
    if (value instanceof Object[] array) {
      Object[] copy = array.clone();
      copies.put(value, copy);
      Arrays.setAll(copy, i -> of(array[i]));
      return copy;
    }
    if (value instanceof Optional<?> optional) {
      return optional.map(this::of);
    }
    if (value instanceof Collection<?> collection) {
      Collection<@Nullable Object> copy = Containers.emptyLike(collection);
      if (copy != null) {
        copies.put(value, Containers.dress(copy, collection));
        collection.forEach(element -> copy.add(of(element)));
      }
      return copies.get(value);
    }
    if (value instanceof Map<?, ?> map) {
      Map<@Nullable Object, @Nullable Object> copy = Containers.emptyLike(map);
      if (copy != null) {
        copies.put(value, Containers.dress(copy, map));
        map.forEach((key, item) -> copy.put(of(key), of(item)));
      }
      return copies.get(value);
    }
    return flat(value);
  }

  /** Copies the mutable values that refer to nothing. */
  @SuppressWarnings("JavaUtilDate") // Users' events may hold one.
  private static @Nullable Object flat(Object value) {
    return switch (value.getClass().getTypeName()) {
      case "boolean[]" -> ((boolean[]) value).clone();
      case "byte[]" -> ((byte[]) value).clone();
      case "char[]" -> ((char[]) value).clone();
      case "short[]" -> ((short[]) value).clone();
      case "int[]" -> ((int[]) value).clone();
      case "long[]" -> ((long[]) value).clone();
      case "float[]" -> ((float[]) value).clone();
      case "double[]" -> ((double[]) value).clone();
      case "java.util.BitSet" -> ((BitSet) value).clone();
      case "java.util.Date" -> ((java.util.Date) value).clone();
      default -> null;
    };
  }
}
