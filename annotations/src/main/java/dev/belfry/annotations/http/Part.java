package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends a parameter as a part of a {@code multipart/form-data} body. A file streams from disk, a
 * simple value goes as text, and other objects go through the codec. A collection gives a part for
 * each item, and a map one for each entry. Null is left out.
 *
 * <pre>{@code
 * @Post("/photos")
 * void upload(@Part String caption, @Part("photo") File file);
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.PARAMETER)
public @interface Part {
  /**
   * The name on the wire.
   *
   * @return the name, or an empty string for the parameter's own
   */
  String value() default "";
}
