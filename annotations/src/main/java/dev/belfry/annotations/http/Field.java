package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends a parameter as a field of an {@code application/x-www-form-urlencoded} body. A collection
 * or an array gives one for each item, a map one for each entry, and a record one for each
 * component. Null and an empty {@code Optional} are left out.
 *
 * <pre>{@code
 * @Post("/login")
 * void logIn(@Field String user, @Field("pass") String password);   // user=ann&pass=secret
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.PARAMETER, ElementType.RECORD_COMPONENT})
public @interface Field {
  /**
   * The name on the wire.
   *
   * @return the name, or an empty string for the parameter's own
   */
  String value() default "";
}
