package dev.belfry.codec;

import dev.belfry.support.Require;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A Java type with its type arguments, held as a value so that nothing has to be looked up by
 * reflection. Generated code makes these; so can you:
 *
 * <pre>{@code
 * DataType<List<Issue>> issues = DataType.listOf(Issue.class);
 * DataType<Map<String, Long>> counts =
 *     DataType.generic(Map.class, DataType.of(String.class), DataType.of(Long.class));
 * }</pre>
 *
 * @param <T> the type described
 */
@SuppressWarnings("UnusedTypeParameter") // It types what a codec returns.
public final class DataType<T> {
  private final Class<?> rawType;
  private final List<DataType<?>> arguments;

  private DataType(Class<?> rawType, List<DataType<?>> arguments) {
    this.rawType = Require.present(rawType, "class");
    this.arguments = arguments;
  }

  /** Describes a type that has no type arguments. */
  public static <T> DataType<T> of(Class<T> type) {
    return new DataType<>(type, List.of());
  }

  /** Describes a list of {@code element}. */
  public static <E> DataType<List<E>> listOf(Class<E> element) {
    return generic(List.class, of(element));
  }

  /** Describes a generic type. The compiler cannot check the arguments against {@code T}. */
  public static <T> DataType<T> generic(Class<? super T> rawType, DataType<?>... arguments) {
    return new DataType<>(rawType, List.of(arguments));
  }

  /** Returns the class that remains of the type after erasure. */
  public Class<?> rawType() {
    return rawType;
  }

  /** Returns the type arguments; for an array, those of its elements. */
  public List<DataType<?>> arguments() {
    return arguments;
  }

  /** Returns this type in the form that libraries such as Gson and Moshi take. */
  public Type toType() {
    return arguments.isEmpty()
        ? rawType
        : GenericTypes.of(rawType, arguments.stream().map(DataType::toType).toList());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DataType<?> that
        && rawType.equals(that.rawType)
        && arguments.equals(that.arguments);
  }

  @Override
  public int hashCode() {
    return Objects.hash(rawType, arguments);
  }

  /** Returns the type as Java source spells it, such as {@code java.util.List<Issue>}. */
  @Override
  public String toString() {
    if (rawType.isArray()) {
      return new DataType<>(rawType.getComponentType(), arguments) + "[]";
    }
    StringJoiner text = new StringJoiner(", ", "<", ">").setEmptyValue("");
    arguments.forEach(argument -> text.add(argument.toString()));
    return rawType.getName() + text;
  }
}
