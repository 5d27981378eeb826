package dev.belfry.events.copy;

import dev.belfry.events.Schema;
import dev.belfry.spi.Row;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Copies the arguments of an event.
 *
 * @param functions how to copy a type and its subtypes, in the order they were added
 * @param fallback how to copy what has no other way
 */
public record ArgumentCopier(
    Map<Class<?>, UnaryOperator<Object>> functions, @Nullable UnaryOperator<Object> fallback) {
  public static final ArgumentCopier STANDARD = new ArgumentCopier(Map.of(), null);

  /** Returns a payload that holds a copy of each argument. */
  public <P> P copy(Row<P, ?> row, P payload) {
    @Nullable Object[] arguments = row.arguments(payload);
    DeepCopy copy = new DeepCopy(this::function, fallback);
    for (int i = 0; i < arguments.length; i++) {
      try {
        arguments[i] = copy.of(arguments[i]);
      } catch (IllegalArgumentException e) {
        List<Schema.Parameter> parameters = row.describe().parameters();
        String argument =
            i < parameters.size() ? "'" + parameters.get(i).name() + "'" : String.valueOf(i + 1);
        throw new IllegalArgumentException(
            "Argument "
                + argument
                + " of event '"
                + row.name()
                + "' cannot be copied. "
                + e.getMessage(),
            e);
      }
    }
    return row.payload(arguments);
  }

  private @Nullable UnaryOperator<Object> function(Class<?> type) {
    UnaryOperator<Object> exact = functions.get(type);
    if (exact != null) {
      return exact;
    }
    for (Map.Entry<Class<?>, UnaryOperator<Object>> entry : functions.entrySet()) {
      if (entry.getKey().isAssignableFrom(type)) {
        return entry.getValue();
      }
    }
    return null;
  }
}
