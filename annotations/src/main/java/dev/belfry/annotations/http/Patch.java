package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a method of an {@link HttpResource} send a PATCH.
 *
 * <pre>{@code
 * @Patch("/issues/{number}")
 * Issue edit(int number, @Body Changes changes);
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface Patch {
  /**
   * Where the request goes.
   *
   * @return a path under the interface's prefix, perhaps with a fixed query; or an absolute URL
   */
  String value() default "";
}
