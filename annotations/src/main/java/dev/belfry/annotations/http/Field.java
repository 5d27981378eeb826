package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends a parameter as a field of an {@code application/x-www-form-urlencoded} body. A collection
 * or an array gives one for each item, a map one for each entry, and a record one for each
 * component. Null and an empty {@code Optional} are left out. What is nested is sent as {@code
 * a[b][0][c]=v}.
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

  /**
   * What joins the items of a collection into one value, such as {@code ","}.
   *
   * @return the separator, or an empty string to send each item by itself
   */
  String join() default "";

  /**
   * Whether the text is percent-encoded already. Its escapes are then kept, and only what cannot
   * stand in its place is encoded.
   *
   * @return true if it is
   */
  boolean encoded() default false;
}
