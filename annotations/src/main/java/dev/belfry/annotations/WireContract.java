package dev.belfry.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes the contract check of an {@link Events} interface compare the messages that it sends
 * between processes, instead of its Java types. An optional argument can then be added in a minor
 * version, while a new enum constant needs a major one.
 *
 * <pre>{@code
 * @Events(value = "order", version = "1.0.0")
 * @WireContract
 * public interface OrderEvents {
 *   void placed(Order order);
 * }
 * }</pre>
 *
 * <p>Contracts are checked only when the compiler is given {@code -Abelfry.contracts=<folder>}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface WireContract {}
