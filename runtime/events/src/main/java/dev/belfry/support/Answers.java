package dev.belfry.support;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Says what counts as a listener's answer. */
public final class Answers {
  private Answers() {}

  /** Tells whether a type is {@code Optional} or one of its kin for primitives. */
  public static boolean isOptional(Class<?> type) {
    return type == Optional.class
        || type == OptionalInt.class
        || type == OptionalLong.class
        || type == OptionalDouble.class;
  }

  public static boolean isAnswer(@Nullable Object value) {
    return value != null
        && !(value instanceof Optional<?> object && object.isEmpty())
        && !(value instanceof OptionalInt anInt && anInt.isEmpty())
        && !(value instanceof OptionalLong aLong && aLong.isEmpty())
        && !(value instanceof OptionalDouble aDouble && aDouble.isEmpty());
  }

  /** Turns what a listener returned into its answer, or null if it gave none. */
  public static @Nullable Object of(@Nullable Object returned, boolean wrappedInOptional) {
    if (wrappedInOptional && returned instanceof Optional<?> optional) {
      return optional.orElse(null);
    }
    return isAnswer(returned) ? returned : null;
  }
}
