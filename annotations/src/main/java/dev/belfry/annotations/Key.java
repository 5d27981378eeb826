package dev.belfry.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the value by which an event is ordered. Events with equal keys are heard one at a time and
 * in order, and others side by side: by a listener with a concurrency, from an outbox, and by a
 * JetStream worker.
 *
 * <pre>{@code
 * void placed(@Key String customer, Order order);
 *
 * record Refund(@Key String customer, int cents) {}
 * void refunded(Refund refund);
 * }</pre>
 *
 * <p>It goes on one parameter of a void event, or on a component of a record that is a parameter. A
 * key is a string, a whole number, a boolean, a character, a UUID, an enum, or a record of those.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.PARAMETER, ElementType.RECORD_COMPONENT})
public @interface Key {}
