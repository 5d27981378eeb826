package dev.belfry.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives an event a name other than its method's. The schema's prefix still comes first.
 *
 * <pre>{@code
 * @EventName("item.added")
 * void itemAdded(String orderId, int quantity);   // order.item.added
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface EventName {
  /**
   * The event's name.
   *
   * @return one or more segments joined by {@code .}
   */
  String value();
}
