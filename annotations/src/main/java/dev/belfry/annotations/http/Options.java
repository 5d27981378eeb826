package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a method of an {@link HttpResource} send an OPTIONS.
 *
 * <pre>{@code
 * @Options("/issues")
 * Response<Void> allowedMethods();
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface Options {
  /**
   * Where the request goes.
   *
   * @return a path under the interface's prefix, perhaps with a fixed query; or an absolute URL
   */
  String value() default "";
}
