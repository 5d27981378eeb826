package dev.belfry.events;

import dev.belfry.checks.Require;
import dev.belfry.events.copy.DeepCopy;
import dev.belfry.spi.Row;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Copies the arguments of events, for a bus that gives each listener its own. Immutable: each
 * method returns a changed copier.
 *
 * <pre>{@code
 * Copier copier = Copier.standard().with(Cart.class, Cart::copy).immutable(Price.class);
 * Bus bus = Bus.builder().copier(copier).copies().build();
 * }</pre>
 *
 * <p>Immutable JDK values and enums pass as they are. Arrays, {@code Optional} and the JDK's
 * collections are copied deeply. An argument of any other type is refused, never shared.
 */
public final class Copier {
  private static final Copier STANDARD = new Copier(Map.of(), null);

  private final Map<Class<?>, UnaryOperator<Object>> functions;
  private final @Nullable UnaryOperator<Object> fallback;

  private Copier(
      Map<Class<?>, UnaryOperator<Object>> functions, @Nullable UnaryOperator<Object> fallback) {
    this.functions = functions;
    this.fallback = fallback;
  }

  /** Returns the copier that knows the JDK's types and no others. */
  public static Copier standard() {
    return STANDARD;
  }

  /**
   * Copies a type and its subtypes with a function. A function for the very class of a value comes
   * first; after that, the one that was added first.
   */
  public <T> Copier with(Class<T> type, UnaryOperator<T> copy) {
    Require.present(copy, "copy function");
    Map<Class<?>, UnaryOperator<Object>> more = new LinkedHashMap<>(functions);
    more.put(Require.present(type, "type"), value -> copy.apply(type.cast(value)));
    return new Copier(more, fallback);
  }

  /** Lets values of a type pass as they are, because nothing can change them. */
  public Copier immutable(Class<?> type) {
    return with(type, UnaryOperator.identity());
  }

  /** Copies with a function, such as a JSON round trip, whatever has no other way to be copied. */
  public Copier otherwise(UnaryOperator<Object> copy) {
    return new Copier(functions, Require.present(copy, "copy function"));
  }

  /** Replaces each argument with its copy. */
  @Nullable Object[] copyArguments(Row<?, ?> row, @Nullable Object[] arguments) {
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
    return arguments;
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
