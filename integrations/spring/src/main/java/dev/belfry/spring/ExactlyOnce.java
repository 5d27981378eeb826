package dev.belfry.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a {@code @Transactional} listener take effect once, though an outbox or a broker may bring
 * its event many times. The event is recorded in the inbox in the listener's own transaction, and
 * the method is not called if it is there already. It needs {@code belfry-outbox}.
 *
 * <pre>{@code
 * @Transactional
 * @ExactlyOnce("ledger")
 * @On(events = OrderEvents.class, value = "order.placed")
 * void book(Order order) { ... }
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface ExactlyOnce {
  /**
   * The name that events are recorded under.
   *
   * @return a name that no other listener of the event has, and that never changes
   */
  String value();
}
