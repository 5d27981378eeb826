package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a method of an {@link HttpResource} send a request whose verb has no annotation of its own.
 *
 * <pre>{@code
 * @Verb(method = "PROPFIND", path = "/files/{+name}")
 * String describe(String name, @Body String properties);
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface Verb {
  /**
   * The request's method.
   *
   * @return the word, which is sent as it is written
   */
  String method();

  /**
   * Where the request goes.
   *
   * @return a path under the interface's prefix, perhaps with a fixed query; or an absolute URL
   */
  String path() default "";
}
