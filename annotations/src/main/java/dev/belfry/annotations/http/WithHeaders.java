package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Adds fixed headers to one method's requests, or to those of a whole interface. A method's header
 * replaces the interface's of the same name, and a {@link Header} argument replaces both.
 *
 * <pre>{@code
 * @WithHeaders("Accept: text/csv")
 * @Get("/report")
 * String report();
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface WithHeaders {
  /**
   * The headers.
   *
   * @return lines such as {@code "Accept: text/csv"}
   */
  String[] value();
}
