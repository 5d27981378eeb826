package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Binds a parameter to a path variable of another name. The value is encoded once; null, an empty
 * text, {@code .} and {@code ..} are refused with {@link IllegalArgumentException}.
 *
 * <pre>{@code
 * @Get("/users/{id}")
 * User find(@Path("id") long userId);
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.PARAMETER)
public @interface Path {
  /**
   * The variable's name.
   *
   * @return the name, or an empty string for the parameter's own
   */
  String value() default "";

  /**
   * Whether the text is percent-encoded already. Its escapes and slashes are then kept, and only
   * what cannot stand in its place is encoded.
   *
   * @return true if it is
   */
  boolean encoded() default false;
}
