package dev.belfry.spi.http;

import dev.belfry.annotations.http.EnumText;
import dev.belfry.http.ValueFormatter;
import dev.belfry.http.values.Style;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the annotations of a parameter say of its text. Each method returns a changed copy. */
public final class Spelling {
  private final Style style;

  private Spelling(Style style) {
    this.style = style;
  }

  /**
   * Returns a spelling with no formatter.
   *
   * @param join empty if items are not joined
   */
  public static Spelling of(EnumText enums, String join, boolean encoded, boolean nameOnly) {
    return new Spelling(new Style(enums, List.of(), List.of(), join, encoded, nameOnly));
  }

  /** Adds a formatter, which those added before win over. */
  public <T> Spelling formatter(Class<T> type, ValueFormatter<T> formatter) {
    return with(
        plus(style.formatters(), new Style.Reader<T, String>(type, formatter::format)),
        style.components());
  }

  /** Adds the next component of a record that is nested in the argument. */
  public <T> Spelling component(
      Class<T> record, String name, Function<T, @Nullable Object> accessor) {
    Style.Reader<T, @Nullable Object> reader =
        new Style.Reader<T, @Nullable Object>(record, accessor);
    return with(style.formatters(), plus(style.components(), new Style.Component(name, reader)));
  }

  private Spelling with(
      List<Style.Reader<?, String>> formatters, List<Style.Component> components) {
    return new Spelling(
        new Style(
            style.enums(),
            formatters,
            components,
            style.join(),
            style.encoded(),
            style.nameOnly()));
  }

  private static <T> List<T> plus(List<T> list, T last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }

  /** Returns what to give a call in place of a value. */
  public Object apply(@Nullable Object value) {
    return new Style.Styled(value, style);
  }

  /** Returns what to give a call in place of a map. */
  public Map<Object, Object> applyToEach(@Nullable Map<?, ?> map) {
    Map<Object, Object> spelt = new LinkedHashMap<>();
    if (map != null) {
      map.forEach((key, value) -> spelt.put(apply(key), apply(value)));
    }
    return spelt;
  }
}
