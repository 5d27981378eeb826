package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Leaves some interceptors out of one method's calls, or those of a whole interface.
 *
 * <pre>{@code
 * @Skip(Retry.class)
 * @Get("/health")
 * String health();
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Skip {
  /**
   * The interceptors to leave out.
   *
   * @return their classes, such as {@code Retry.class}
   */
  Class<?>[] value();
}
