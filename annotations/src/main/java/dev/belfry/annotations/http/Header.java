package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends a parameter as a header. A collection or an array gives one for each item, a map one for
 * each entry, and a record one for each component. Null and an empty {@code Optional} are left out.
 *
 * <pre>{@code
 * @Delete("/issues/{number}")
 * void delete(int number, @Header("If-Match") String etag);
 * }</pre>
 *
 * <p>A {@code Headers} gives each of its lines. A value that is not printable ASCII is refused.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.PARAMETER, ElementType.RECORD_COMPONENT})
public @interface Header {
  /**
   * The name on the wire.
   *
   * @return the name, or an empty string for the parameter's own
   */
  String value() default "";

  /**
   * What joins the items of a collection into one value, such as {@code ","}.
   *
   * @return the separator, or an empty string to send each item by itself
   */
  String join() default "";
}
