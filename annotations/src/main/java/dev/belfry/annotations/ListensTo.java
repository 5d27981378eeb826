package dev.belfry.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the schema once for the {@link On} methods of a class, of its subclasses and of the classes
 * inside it. A method may still name another, or take another's payload.
 *
 * <pre>{@code
 * @ListensTo(OrderEvents.class)
 * class Mailer {
 *   @On("order.placed")
 *   void confirm(Order order) { ... }
 * }
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface ListensTo {
  /**
   * The schema.
   *
   * @return an interface annotated {@link Events}
   */
  Class<?> value();
}
