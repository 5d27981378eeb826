package dev.belfry.events;

import dev.belfry.events.copy.ArgumentCopier;
import dev.belfry.support.Require;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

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
  private static final Copier STANDARD = new Copier(ArgumentCopier.STANDARD);

  final ArgumentCopier rules;

  private Copier(ArgumentCopier rules) {
    this.rules = rules;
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
    Map<Class<?>, UnaryOperator<Object>> more = new LinkedHashMap<>(rules.functions());
    more.put(Require.present(type, "type"), value -> copy.apply(type.cast(value)));
    return new Copier(new ArgumentCopier(more, rules.fallback()));
  }

  /** Lets values of a type pass as they are, because nothing can change them. */
  public Copier immutable(Class<?> type) {
    return with(type, UnaryOperator.identity());
  }

  /** Copies with a function, such as a JSON round trip, whatever has no other way to be copied. */
  public Copier otherwise(UnaryOperator<Object> copy) {
    return new Copier(
        new ArgumentCopier(rules.functions(), Require.present(copy, "copy function")));
  }
}
