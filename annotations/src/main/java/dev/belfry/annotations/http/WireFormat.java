package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Chooses the text of the values that are sent outside a body. On a parameter it wins over the
 * method's, and that over the interface's.
 *
 * <pre>{@code
 * @WireFormat(enums = EnumText.CODEC, formatters = EpochSeconds.class)
 * @Get("/films")
 * List<Film> films(@Query Sort sort, @Query Instant since);
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.PARAMETER})
public @interface WireFormat {
  /**
   * The text of enum constants.
   *
   * @return the choice
   */
  EnumText enums() default EnumText.INHERITED;

  /**
   * Classes that implement {@code ValueFormatter}, and have a constructor with no parameters. Each
   * gives the text of the values of its type, except inside an object that the codec writes.
   *
   * @return the classes, of which the first that fits is used
   */
  Class<?>[] formatters() default {};
}
