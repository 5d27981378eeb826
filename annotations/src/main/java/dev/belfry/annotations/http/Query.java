package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends a parameter in the query. A collection or an array gives one query parameter for each item,
 * a map one for each entry, and a record one for each component. Null and an empty {@code Optional}
 * are left out.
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
}
