package dev.belfry.http.values;

import dev.belfry.annotations.http.EnumText;
import dev.belfry.support.Require;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What an argument's annotations say of its text.
 *
 * @param formatters of which the first that fits is used
 * @param components those of each record that the compiler has seen, in their order
 * @param join empty if items are not joined
 */
public record Style(
    EnumText enums,
    List<Reader<?, String>> formatters,
    List<Component> components,
    String join,
    boolean encoded,
    boolean nameOnly) {
  public static final Style STANDARD =
      new Style(EnumText.INHERITED, List.of(), List.of(), "", false, false);

  /** Gets something from the values of one type. */
  public record Reader<T, R extends @Nullable Object>(
      Class<T> type, Function<? super T, ? extends R> function) {
    R read(Object value) {
      return function.apply(type.cast(value));
    }
  }

  /** A record's component, under its name on the wire. */
  public record Component(String name, Reader<?, @Nullable Object> reader) {}

  /** An argument and its style. */
  public record Styled(@Nullable Object value, Style style) {
    public static Styled of(@Nullable Object given) {
      return given instanceof Styled styled ? styled : new Styled(given, STANDARD);
    }
  }

  /** Returns null if no formatter takes the value. One for any object leaves containers alone. */
  @Nullable String format(Object value, boolean holdsOthers) {
    for (Reader<?, String> formatter : formatters) {
      if (formatter.type.isInstance(value) && !(holdsOthers && formatter.type == Object.class)) {
        return Require.present(formatter.read(value), "text that a formatter gave");
      }
    }
    return null;
  }
}
