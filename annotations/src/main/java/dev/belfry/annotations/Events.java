package dev.belfry.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares an event schema. Each abstract method of the interface, own or inherited, is one event,
 * and its Javadoc is the event's description. Default and static methods are helpers.
 *
 * <pre>{@code
 * @Events(value = "order", version = "1.0.0")
 * public interface OrderEvents {
 *   void placed(Order order);   // order.placed
 *   Price quote(Order order);   // order.quote, which listeners answer
 * }
 * }</pre>
 *
 * <p>{@code OrderEventsEmitter} and {@code OrderEventsPayload} are generated beside the interface.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface Events {
  /**
   * The segments that every event's name starts with.
   *
   * @return the prefix, or an empty string for none
   */
  String value() default "";

  /**
   * The schema's version.
   *
   * @return a SemVer version such as {@code 1.0.0}, or an empty string for none
   */
  String version() default "";

  /**
   * Whether the default methods that the schema inherits are events too, as those of {@code
   * WebSocket.Listener} should be. After the listeners, {@code emit()} still runs each one's own
   * body. One that is generic or overloaded, or returns a primitive, stays a helper.
   *
   * @return true to make them events
   */
  boolean defaultMethods() default false;
}
