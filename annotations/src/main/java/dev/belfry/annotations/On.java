package dev.belfry.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a method a listener, checked against its schema at compile time. The method takes the
 * event's own parameters, its payload record, an {@code Event}, or nothing.
 *
 * <pre>{@code
 * class Mailer {
 *   @On
 *   void confirm(Placed placed) { ... }
 *
 *   @On(events = OrderEvents.class, value = "order.shipped")
 *   void notify(String id) { ... }
 * }
 *
 * Subscription all = bus.register(mailer);
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface On {
  /**
   * The schema that declares the events. By default it is that of the payload that the method
   * takes, or else the one that {@link ListensTo} names.
   *
   * @return an interface annotated {@link Events}
   */
  Class<?> events() default void.class;

  /**
   * The events to hear. By default they are those of the payload that the method takes.
   *
   * @return a full name or a pattern
   */
  String value() default "";

  /**
   * The listener's position among the listeners of an event.
   *
   * @return a number; the lowest runs first
   */
  int order() default 0;

  /**
   * Whether the method is called for one event only.
   *
   * @return true to stop listening after the first
   */
  boolean once() default false;

  /**
   * The listener's durable name. When an outbox delivers an event again because another listener
   * failed, a named listener that has finished is not called again.
   *
   * @return a name that stays the same across restarts, or an empty string for none
   */
  String name() default "";

  /**
   * Whether an event that is emitted in a transaction is heard only once that has committed, and
   * never if it rolls back. The bus must know of transactions, as the Spring Boot starter's does.
   *
   * @return true to wait for the commit
   */
  boolean afterCommit() default false;

  /**
   * Whether the method runs on another thread, with a queue of its own. That thread is one of the
   * bus's, or of the executor that the bus was given.
   *
   * @return true to hold up neither the emitter nor the other listeners
   */
  boolean asynchronous() default false;

  /**
   * How many events an {@linkplain #asynchronous asynchronous} method may hear at once. Those with
   * the same {@link Key} are still heard one at a time, in order.
   *
   * @return a number from 1 up
   */
  int concurrency() default 1;

  /**
   * Whether the method first hears the events that the bus has kept.
   *
   * @return true for a replay of the history and of sticky values
   */
  boolean replay() default false;
}
