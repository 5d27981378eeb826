package dev.belfry.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Keeps the most recent occurrence of an event, even on a bus that keeps no history. A listener
 * that subscribes later receives it by asking for a replay.
 *
 * <pre>{@code
 * @Sticky
 * void warehouseChanged(String name);
 *
 * orders.on(ListenOptions.defaults().replay()).warehouseChanged(name -> show(name));
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface Sticky {}
