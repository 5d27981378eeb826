package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a method of an {@link HttpResource} send a DELETE.
 *
 * <pre>{@code
 * @Delete("/issues/{number}")
 * void delete(int number);
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface Delete {
  /**
   * Where the request goes.
   *
   * @return a path under the interface's prefix, perhaps with a fixed query; or an absolute URL
   */
  String value() default "";
}
