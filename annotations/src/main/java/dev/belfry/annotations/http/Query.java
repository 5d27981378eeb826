package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends a parameter in the query. A collection or an array gives one query parameter for each item,
 * a map one for each entry, and a record one for each component. Null and an empty {@code Optional}
 * are left out. What is nested is sent as {@code a[b][0][c]=v}.
 *
 * <pre>{@code
 * @Get("/search")
 * List<Issue> search(@Query("q") String text);   // search("a&b") sends /search?q=a%26b
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.PARAMETER, ElementType.RECORD_COMPONENT})
public @interface Query {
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

  /**
   * Whether the argument is sent as a name with no value, as in {@code ?verbose}.
   *
   * @return true if it is
   */
  boolean nameOnly() default false;
}
